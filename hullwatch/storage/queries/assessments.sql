-- name: save_vessel_status
INSERT INTO vessel_standings
SELECT vessel_id, revision, facts, gen_random_uuid(), %(evidence)s, %(summary)s::text::json, %(fractures)s::text::json
FROM assessments WHERE vessel_id = %(vessel)s
ON CONFLICT (vessel_id) DO UPDATE SET revision = excluded.revision, facts = excluded.facts, edition = excluded.edition,
    evidence = excluded.evidence, summary = excluded.summary, fractures = excluded.fractures;

-- name: forget_detail_statuses
DELETE FROM detail_standings WHERE vessel_id = %(vessel)s;

-- name: risks
SELECT detail_id, (status -> 'risk')::text AS risk, forecast FROM detail_standings
WHERE vessel_id = %(vessel)s AND (%(detail)s::text IS NULL OR detail_id = %(detail)s) ORDER BY rank;

-- name: vessel_statuses
SELECT vessel_id, edition, summary::text, failure.message AS error,
       standing.facts IS DISTINCT FROM assessments.facts OR definition_digest IS DISTINCT FROM vessels.digest
           OR EXISTS (SELECT FROM marks WHERE marks.vessel_id = vessels.vessel_id) AS stale,
       (SELECT count(*) FROM alerts WHERE alerts.vessel_id = vessels.vessel_id AND state = 'open') AS open_alerts,
       EXISTS (SELECT FROM plans WHERE plans.vessel_id = vessels.vessel_id AND state = 'draft') AS has_draft,
       EXISTS (SELECT FROM plans WHERE plans.vessel_id = vessels.vessel_id AND state = 'approved') AS has_approved
FROM vessels LEFT JOIN assessments USING (vessel_id) LEFT JOIN vessel_standings standing USING (vessel_id)
LEFT JOIN assessment_failures failure USING (vessel_id)
WHERE %(vessel)s::text IS NULL OR vessel_id = %(vessel)s;

-- name: detail_statuses
SELECT status::text FROM detail_standings WHERE vessel_id = %(vessel)s ORDER BY rank;

-- name: last_strain
SELECT max(end_at) AS end FROM measured_windows WHERE vessel_id = %(vessel)s AND gauge_id = %(gauge)s;

-- name: known_time
SELECT coalesce(sum(date_part('epoch', least(end_at, to_timestamp(%(end)s)) - start_at)), 0) AS seconds FROM exposure
WHERE vessel_id = %(vessel)s AND source <> 3 AND start_at >= to_timestamp(%(start)s) AND start_at < to_timestamp(%(end)s);

-- name: close_plan_items
UPDATE plans SET closed_by = %(closed_by)s::bigint[]
WHERE vessel_id = %(vessel)s AND version = %(version)s AND closed_by <> %(closed_by)s::bigint[];

-- name: count_open_alerts
SELECT count(*) AS alerts FROM alerts WHERE state = 'open';

-- name: vessels_up_to_date
SELECT vessel_id FROM vessel_standings JOIN assessments USING (vessel_id, revision) WHERE evidence = %(evidence)s;
