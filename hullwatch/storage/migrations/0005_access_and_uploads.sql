CREATE TABLE users (
    name text PRIMARY KEY,
    role text NOT NULL CHECK (role IN ('viewer', 'surveyor', 'engineer', 'admin')),
    password_hash text,  -- null for one who signs in by a link alone
    created_at timestamptz NOT NULL DEFAULT now()
);
CREATE UNIQUE INDEX ON users (lower(name));

-- Secrets are random, and only their SHA-256 is kept.
CREATE TABLE sessions (
    digest text PRIMARY KEY,
    user_name text NOT NULL REFERENCES users ON DELETE CASCADE,
    is_link boolean NOT NULL,  -- it opens a session, and is none itself
    expires_at timestamptz NOT NULL
);

CREATE TABLE tokens (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    digest text NOT NULL UNIQUE,
    name text NOT NULL,
    role text NOT NULL CHECK (role IN ('logger', 'viewer', 'surveyor', 'engineer', 'admin')),
    vessel_id text,
    created_at timestamptz NOT NULL DEFAULT now(),
    created_by text NOT NULL,
    expires_at timestamptz,
    used_at timestamptz,
    revoked_at timestamptz,
    CHECK ((role = 'logger') = (vessel_id IS NOT NULL))
);

-- A row is added before the password is checked, and removed if it was right.
CREATE TABLE sign_in_attempts (
    name_digest text NOT NULL,
    address text NOT NULL,
    at timestamptz NOT NULL DEFAULT now()
);

-- Rows are added before the action, so `outcome` is null for one that was cut short.
CREATE TABLE audit (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at timestamptz NOT NULL DEFAULT now(),
    who text NOT NULL,
    address text,
    action text NOT NULL,
    note text,
    outcome text
);

-- Files that wait in the data folder to be imported.
CREATE TABLE uploads (
    id uuid PRIMARY KEY,
    state text NOT NULL CHECK (state IN ('held', 'waiting', 'running', 'done', 'failed')),
    files json NOT NULL,
    sent_by text NOT NULL,
    only_vessel text,
    sent_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    queued_at timestamptz,
    started_at timestamptz,
    retry_at timestamptz,
    progress float8 NOT NULL DEFAULT 0,
    crashes integer NOT NULL DEFAULT 0,
    imports json NOT NULL DEFAULT '[]',
    error text
);

-- Tells this database from any other, a restored copy included.
CREATE TABLE installation (id uuid NOT NULL);
INSERT INTO installation VALUES (gen_random_uuid());
