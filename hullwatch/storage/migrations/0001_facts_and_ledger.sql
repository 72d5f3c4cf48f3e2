-- Facts: what was imported. Where two imports disagree, the higher id wins.

CREATE TABLE imports (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- A hash of the content, the options and the vessels: what makes an import a repeat.
    identity text NOT NULL,
    name text NOT NULL,
    sha256 text NOT NULL,
    named_files json NOT NULL DEFAULT '{}',
    kind text NOT NULL,
    options json NOT NULL,
    vessels text[] NOT NULL,
    start_at timestamptz,
    end_at timestamptz,
    overrides bigint[] NOT NULL DEFAULT '{}',
    report json,
    imported_at timestamptz NOT NULL DEFAULT now(),
    undone_at timestamptz
);
CREATE INDEX ON imports (sha256);
CREATE UNIQUE INDEX imports_in_force ON imports (identity) WHERE undone_at IS NULL;

-- json, as jsonb would reorder the loading conditions.
CREATE TABLE vessel_definitions (
    vessel_id text NOT NULL,
    import_id bigint NOT NULL REFERENCES imports,
    definition json NOT NULL,
    PRIMARY KEY (vessel_id, import_id)
);
CREATE VIEW vessels AS
    SELECT DISTINCT ON (vessel_id) vessel_id, import_id, definition
    FROM vessel_definitions ORDER BY vessel_id, import_id DESC;

-- Amplitudes in MPa or MN·m a metre. They and the phases are little-endian float64 by (speed, heading, omega).
CREATE TABLE raos (
    digest text PRIMARY KEY,
    speed_m_s float8[] NOT NULL,
    heading_deg float8[] NOT NULL,
    omega_rad_s float8[] NOT NULL,
    amplitude bytea NOT NULL,
    phase_deg bytea
);

CREATE TABLE fixes (
    vessel_id text NOT NULL,
    time timestamptz NOT NULL,
    import_id bigint NOT NULL,
    latitude float8 NOT NULL,
    longitude float8 NOT NULL,
    speed_kn real,
    heading_deg real,
    course_deg real,
    status smallint,  -- 0 at sea, 1 in port, 2 anchored
    loading text,
    draught_m real,
    estimated boolean NOT NULL,
    PRIMARY KEY (vessel_id, time, import_id)
);
CREATE INDEX ON fixes (import_id);

-- At a fixed place, or logged on board a vessel.
CREATE TABLE sea_states (
    time timestamptz NOT NULL,
    import_id bigint NOT NULL,
    vessel_id text,
    latitude float8,
    longitude float8,
    max_gap_s real NOT NULL,
    hs_m real, te_s real, tm01_s real,
    tp_s real, tz_s real, wave_from_deg real,
    windsea_hs_m real, windsea_te_s real, windsea_tm01_s real,
    windsea_tp_s real, windsea_tz_s real, windsea_wave_from_deg real,
    swell_hs_m real, swell_te_s real, swell_tm01_s real,
    swell_tp_s real, swell_tz_s real, swell_wave_from_deg real,
    swell2_hs_m real, swell2_te_s real, swell2_tm01_s real,
    swell2_tp_s real, swell2_tz_s real, swell2_wave_from_deg real,
    spectrum bytea,
    CHECK ((vessel_id IS NULL) = (latitude IS NOT NULL AND longitude IS NOT NULL))
);
CREATE INDEX ON sea_states (vessel_id, time);
CREATE INDEX ON sea_states (import_id, time);

-- The places that an import of sea states covers. A grid's values stay in its kept file.
CREATE TABLE sea_coverage (
    import_id bigint NOT NULL REFERENCES imports,
    is_grid boolean NOT NULL,
    south float8 NOT NULL,
    north float8 NOT NULL,
    west float8 NOT NULL,
    width_deg float8 NOT NULL,
    step_s float8 NOT NULL  -- its usual time step
);
CREATE INDEX ON sea_coverage (import_id);

CREATE TABLE strain_coverage (
    import_id bigint NOT NULL REFERENCES imports,
    vessel_id text NOT NULL,
    channel text NOT NULL,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL,
    PRIMARY KEY (import_id, channel)
);
CREATE INDEX ON strain_coverage (vessel_id, channel, end_at);

-- Only the windows in force: an import takes its time from earlier ones, which an undo counts again.
-- Values are in the channel's own unit, so that a new curve or stress factor needs no samples.
-- A histogram is little-endian float32, ranges then counts. The residue is little-endian float64.
CREATE TABLE strain_windows (
    vessel_id text NOT NULL,
    channel text NOT NULL,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL,
    import_id bigint NOT NULL,
    unit text,
    cycles bytea NOT NULL,
    residue bytea NOT NULL,
    follows_on boolean NOT NULL,
    jump_limit float8 NOT NULL,
    interval_s float8 NOT NULL,
    mean float8,
    minimum float8,
    maximum float8,
    deviation float8,
    dynamic_deviation float8,
    zero_crossing_period_s float8,
    slams integer,
    dynamic_cycles bytea,
    wave_cycles bytea,
    PRIMARY KEY (vessel_id, channel, start_at, import_id)
);
CREATE INDEX ON strain_windows (import_id);
CREATE INDEX ON strain_windows (vessel_id, channel, end_at);

-- What imports have touched since the last assessment. A channel's mark is of strain, any other of exposure.
CREATE TABLE marks (
    vessel_id text NOT NULL,
    channel text,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL
);
CREATE INDEX ON marks (vessel_id);

-- Derived: `assess --rebuild` makes all of this again from the facts.

CREATE TABLE assessments (
    vessel_id text PRIMARY KEY,
    assessed_until timestamptz NOT NULL,
    definition json NOT NULL,
    -- What the exposure, each gauge and each detail were computed from.
    fingerprints json NOT NULL,
    notes json NOT NULL
);

CREATE TABLE assessment_failures (
    vessel_id text PRIMARY KEY,
    message text NOT NULL
);

CREATE TABLE exposure (
    vessel_id text NOT NULL,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL,
    source smallint NOT NULL,  -- 1 port, 2 predicted, 3 assumed
    latitude real NOT NULL,
    longitude real NOT NULL,
    speed_m_s real NOT NULL,
    heading_deg real,
    loading smallint NOT NULL,  -- its place in the assessed definition; -1 where not known
    estimated boolean NOT NULL,
    hs_m real, tp_s real, wave_from_deg real,
    windsea_hs_m real, windsea_tp_s real, windsea_wave_from_deg real,
    swell_hs_m real, swell_tp_s real, swell_wave_from_deg real,
    swell2_hs_m real, swell2_tp_s real, swell2_wave_from_deg real,
    spectrum bytea,
    PRIMARY KEY (vessel_id, start_at)
);

-- A gauge's usable windows in hot-spot MPa. `residue` is what is still open after each.
CREATE TABLE measured_windows (
    vessel_id text NOT NULL,
    gauge_id text NOT NULL,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL,
    damage float8 NOT NULL,
    dynamic_damage float8,
    wave_damage float8,
    mean_mpa float8,
    minimum_mpa float8,
    maximum_mpa float8,
    deviation_mpa float8,
    zero_crossing_period_s float8,
    slams integer,
    jump_limit_mpa float8 NOT NULL,
    residue bytea NOT NULL,
    PRIMARY KEY (vessel_id, gauge_id, start_at)
);
CREATE INDEX ON measured_windows (vessel_id, gauge_id, end_at);

-- A row a detail and month. `days[d]` holds the nine sums before it, in their order, for day d of the month.
CREATE TABLE ledger (
    vessel_id text NOT NULL,
    detail_id text NOT NULL,
    month timestamptz NOT NULL,
    measured_s float8 NOT NULL,
    port_s float8 NOT NULL,
    predicted_s float8 NOT NULL,
    assumed_s float8 NOT NULL,
    measured float8 NOT NULL,
    predicted float8 NOT NULL,
    assumed float8 NOT NULL,
    paired_measured float8 NOT NULL,
    paired_predicted float8 NOT NULL,
    days float8[][] NOT NULL,
    PRIMARY KEY (vessel_id, month, detail_id),
    -- PostgreSQL sorts NaN above infinity, so this keeps both out.
    CHECK (measured + predicted + assumed < 'Infinity')
);
