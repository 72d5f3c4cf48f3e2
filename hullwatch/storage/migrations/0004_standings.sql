-- Which definition was assessed, and a name for each assessment, under which what follows from it can be cached.
ALTER TABLE vessel_definitions ADD COLUMN digest text GENERATED ALWAYS AS (md5(definition::text)) STORED;
CREATE OR REPLACE VIEW vessels AS
    SELECT DISTINCT ON (vessel_id) vessel_id, import_id, definition, digest
    FROM vessel_definitions ORDER BY vessel_id, import_id DESC;
ALTER TABLE assessments
    ADD COLUMN definition_digest text NOT NULL DEFAULT '',
    ADD COLUMN ship_class text GENERATED ALWAYS AS (definition -> 'vessel' ->> 'class') STORED,
    ADD COLUMN revision uuid NOT NULL DEFAULT gen_random_uuid(),
    ADD COLUMN facts uuid NOT NULL DEFAULT gen_random_uuid();  -- changes only when new data is assessed

-- Derived: how each vessel and detail stood after an assessment, ready to be shown.
DROP TABLE outlooks;

CREATE TABLE vessel_standings (
    vessel_id text PRIMARY KEY REFERENCES assessments ON DELETE CASCADE,
    revision uuid NOT NULL,  -- this and the next are the assessment's
    facts uuid NOT NULL,
    edition uuid NOT NULL,  -- changes with a sister's findings too
    evidence text NOT NULL,  -- a hash of what its class had taught it
    summary json NOT NULL,
    fractures json NOT NULL
);

-- `forecast` is little-endian float64, a row a point: time, P10, P50, P90, and the two probabilities.
CREATE TABLE detail_standings (
    vessel_id text NOT NULL REFERENCES assessments ON DELETE CASCADE,
    detail_id text NOT NULL,
    rank integer NOT NULL,
    flag text NOT NULL,
    name text,
    space text,
    cdr float8 NOT NULL,
    allowable_cdr float8 NOT NULL,
    years_left float8,
    risk_to_target float8 NOT NULL,
    assumed_share float8 NOT NULL,
    status json NOT NULL,
    forecast bytea NOT NULL,
    PRIMARY KEY (vessel_id, detail_id)
);
CREATE INDEX ON detail_standings (vessel_id, rank);

-- For each of `items`, the record that had closed it by the last assessment.
ALTER TABLE plans ADD COLUMN closed_by bigint[] NOT NULL DEFAULT '{}';

-- The ledger's days as little-endian float64, which is a third the size and many times as quick. `kept` has a bit for
-- each of the nine sums that is not nought all month, and `days` holds those, day by day. The next assessment fills it.
TRUNCATE ledger, assessments CASCADE;
ALTER TABLE ledger
    DROP COLUMN days, ADD COLUMN kept smallint NOT NULL, ADD COLUMN days bytea NOT NULL,
    DROP CONSTRAINT ledger_pkey, ADD PRIMARY KEY (vessel_id, detail_id, month);
ALTER TABLE ledger ALTER COLUMN days SET STORAGE PLAIN;
CREATE INDEX ON ledger (vessel_id, month);

-- Numbers hardly compress, and are slow to try.
ALTER TABLE raos ALTER COLUMN amplitude SET STORAGE EXTERNAL, ALTER COLUMN phase_deg SET STORAGE EXTERNAL;

-- Damage rates in the vessel's climates, by a hash of all that each depends on.
ALTER TABLE assessments ADD COLUMN rates json NOT NULL DEFAULT '{}';

-- A new alert has no message in the outbox yet.
ALTER TABLE alerts ADD COLUMN is_new boolean NOT NULL DEFAULT false;
CREATE INDEX ON alerts (id) WHERE is_new;
CREATE INDEX ON alerts (vessel_id) WHERE state <> 'resolved';
