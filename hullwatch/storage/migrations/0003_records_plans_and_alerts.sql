-- Every version of every inspection, fracture and repair. Rows are only ever added.
CREATE SEQUENCE record_ids;
CREATE TABLE record_versions (
    id bigint NOT NULL,
    version integer NOT NULL,
    kind text NOT NULL,
    vessel_id text NOT NULL,
    body json,  -- null once it is withdrawn
    changed_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    changed_by text NOT NULL,
    PRIMARY KEY (id, version)
);
CREATE INDEX ON record_versions (vessel_id);
CREATE VIEW records AS
SELECT * FROM record_versions latest
WHERE body IS NOT NULL AND NOT EXISTS (SELECT FROM record_versions WHERE id = latest.id AND version > latest.version);

CREATE TABLE photos (
    record_id bigint NOT NULL,
    sha256 text NOT NULL,
    name text NOT NULL,
    media_type text NOT NULL,
    added_at timestamptz NOT NULL DEFAULT now(),
    added_by text NOT NULL,
    PRIMARY KEY (record_id, sha256)
);

-- The repairs and thickness readings that the ledger was computed with, and what the risk model needs of each detail.
ALTER TABLE assessments ADD COLUMN upkeep json NOT NULL DEFAULT '{}', ADD COLUMN basis json;

CREATE TABLE outlooks (
    vessel_id text PRIMARY KEY,
    as_of timestamptz NOT NULL,
    details json NOT NULL
);

CREATE TABLE plans (
    vessel_id text NOT NULL,
    version integer NOT NULL,
    state text NOT NULL CHECK (state IN ('draft', 'approved', 'superseded')),
    as_of timestamptz NOT NULL,
    items json NOT NULL,
    changes json NOT NULL,
    approved_at timestamptz,
    approved_by text,
    PRIMARY KEY (vessel_id, version)
);
CREATE UNIQUE INDEX ON plans (vessel_id, state) WHERE state <> 'superseded';

CREATE TABLE settings (
    name text PRIMARY KEY,
    value json NOT NULL
);

CREATE TABLE alerts (
    id uuid PRIMARY KEY,
    vessel_id text NOT NULL,
    rule text NOT NULL,
    subject text NOT NULL,
    message text NOT NULL,
    state text NOT NULL CHECK (state IN ('open', 'acknowledged', 'resolved')),
    -- A cause that stands raises no second alert, even once its first was resolved by hand.
    stands boolean NOT NULL DEFAULT true,
    opened_at timestamptz NOT NULL,
    changed_at timestamptz,
    changed_by text
);
CREATE UNIQUE INDEX ON alerts (vessel_id, rule, subject) WHERE stands;

CREATE TABLE outbox (
    id uuid NOT NULL,
    target text NOT NULL,
    payload json NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    next_at timestamptz NOT NULL DEFAULT now(),
    sent_at timestamptz,
    last_error text,
    PRIMARY KEY (id, target)
);
CREATE INDEX ON outbox (next_at) WHERE sent_at IS NULL;
