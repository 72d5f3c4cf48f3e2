-- name: lock
SELECT 1 FROM pg_advisory_xact_lock(hashtextextended('hullwatch ' || %(name)s, 0));

-- name: lock_shared
SELECT 1 FROM pg_advisory_xact_lock_shared(hashtextextended('hullwatch ' || %(name)s, 0));

-- name: try_lock_for_session
SELECT pg_try_advisory_lock(hashtextextended('hullwatch ' || %(name)s, 0)) AS held;

-- name: read_from_one_snapshot
SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY;

-- name: create_migrations_table
CREATE TABLE IF NOT EXISTS migrations (number integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now());

-- name: applied_migrations
SELECT number FROM migrations;

-- name: record_migration
INSERT INTO migrations (number) VALUES (%(number)s);
