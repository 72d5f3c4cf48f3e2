-- name: setting
SELECT value FROM settings WHERE name = %(name)s;

-- name: save_setting
INSERT INTO settings VALUES (%(name)s, %(value)s::text::json) ON CONFLICT (name) DO UPDATE SET value = excluded.value;

-- name: heavy_days
SELECT start_at::date AS day, max(hs) AS hs FROM (
    SELECT start_at, coalesce(hs_m, sqrt(windsea_hs_m ^ 2 + swell_hs_m ^ 2 + coalesce(swell2_hs_m ^ 2, 0))) AS hs
    FROM exposure WHERE vessel_id = %(vessel)s AND source = 2 AND start_at < to_timestamp(%(end)s)
) met WHERE hs >= %(hs)s GROUP BY 1 ORDER BY 1;

-- name: overstressed_days
SELECT start_at::date AS day, max(greatest(abs(minimum_mpa), abs(maximum_mpa))) AS mpa FROM measured_windows
WHERE vessel_id = %(vessel)s AND gauge_id = %(gauge)s AND start_at < to_timestamp(%(end)s)
  AND greatest(abs(minimum_mpa), abs(maximum_mpa)) > %(limit)s
GROUP BY 1 ORDER BY 1;

-- name: standing_alerts
SELECT * FROM alerts WHERE vessel_id = %(vessel)s AND stands;

-- name: add_alert
INSERT INTO alerts (id, vessel_id, rule, subject, message, state, opened_at, severity, link, is_new)
VALUES (%(id)s, %(vessel)s, %(rule)s, %(subject)s, %(message)s, %(state)s, %(opened_at)s, %(severity)s, %(link)s, true);

-- name: fracture_alerts
SELECT DISTINCT subject FROM alerts WHERE vessel_id = %(vessel)s AND rule = 'fracture';

-- name: reword_alert
UPDATE alerts SET message = %(message)s, severity = %(severity)s, link = %(link)s WHERE id = %(id)s;

-- name: end_alert
UPDATE alerts SET stands = %(stands)s, state = 'resolved',
    changed_at = CASE WHEN state = 'resolved' THEN changed_at ELSE now() END,
    changed_by = CASE WHEN state = 'resolved' THEN changed_by END
WHERE id = %(id)s;

-- name: end_alerts_of_removed_vessels
UPDATE alerts SET stands = false, state = 'resolved', changed_at = now()
WHERE stands AND vessel_id NOT IN (SELECT vessel_id FROM vessel_definitions);

-- name: alerts
SELECT *, vessel_id AS vessel FROM alerts
WHERE (%(vessel)s::text IS NULL OR vessel_id = %(vessel)s) AND (%(all)s OR state <> 'resolved')
ORDER BY state = 'resolved', array_position(ARRAY['critical', 'high', 'medium', 'low'], severity),
    opened_at DESC, vessel_id, rule, subject, id
LIMIT %(limit)s OFFSET %(offset)s;

-- name: set_alert_state
UPDATE alerts SET state = %(state)s, changed_at = now(), changed_by = %(by)s
WHERE id = %(id)s AND state <> 'resolved' RETURNING *, vessel_id AS vessel;

-- name: add_to_outbox
INSERT INTO outbox (id, target, payload) VALUES (%(id)s, %(target)s, %(payload)s::text::json);

-- name: take_from_outbox
SELECT id, target, payload::text, attempts FROM outbox
WHERE sent_at IS NULL AND next_at <= now() AND target = ANY (%(targets)s::text[])
ORDER BY next_at LIMIT 1 FOR UPDATE SKIP LOCKED;

-- name: note_attempt
UPDATE outbox SET attempts = attempts + 1, last_error = %(error)s,
    sent_at = CASE WHEN %(error)s::text IS NULL THEN now() END,
    next_at = clock_timestamp() + make_interval(secs => %(wait)s)
WHERE id = %(id)s AND target = %(target)s;

-- name: undelivered
SELECT target, count(*) AS messages, max(last_error) AS last_error FROM outbox WHERE sent_at IS NULL
GROUP BY target ORDER BY target;

-- name: forget_messages
DELETE FROM outbox WHERE sent_at IS NULL AND target <> ALL (%(keep)s::text[]);

-- name: take_new_alerts
WITH taken AS (
    UPDATE alerts SET is_new = false WHERE id IN (SELECT id FROM alerts WHERE is_new FOR UPDATE SKIP LOCKED) RETURNING *
) SELECT *, vessel_id AS vessel FROM taken
ORDER BY array_position(ARRAY['critical', 'high', 'medium', 'low'], severity), vessel_id, rule, subject;
