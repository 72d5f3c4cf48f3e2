-- name: take_marks
DELETE FROM marks WHERE vessel_id = %(vessel)s
RETURNING channel, date_part('epoch', start_at) AS start, date_part('epoch', end_at) AS end;

-- name: assessment
SELECT assessments.*, EXISTS (SELECT FROM marks WHERE vessel_id = %(vessel)s)
       OR assessments.definition::text <> vessels.definition::text AS is_stale
FROM assessments JOIN vessels USING (vessel_id) WHERE vessel_id = %(vessel)s;

-- name: save_assessment
WITH mended AS (DELETE FROM assessment_failures WHERE vessel_id = %(vessel)s)
INSERT INTO assessments VALUES (%(vessel)s, %(until)s, %(definition)s::text::json, %(fingerprints)s, %(notes)s,
    %(figures)s)
ON CONFLICT (vessel_id) DO UPDATE SET assessed_until = excluded.assessed_until, definition = excluded.definition,
    fingerprints = excluded.fingerprints, notes = excluded.notes, figures = excluded.figures;

-- name: save_failure
INSERT INTO assessment_failures VALUES (%(vessel)s, %(message)s)
ON CONFLICT (vessel_id) DO UPDATE SET message = excluded.message;

-- name: failure
SELECT message FROM assessment_failures WHERE vessel_id = %(vessel)s;

-- name: forget_removed_vessels
DELETE FROM assessments WHERE vessel_id NOT IN (SELECT vessel_id FROM vessel_definitions);

-- name: forget_details
DELETE FROM ledger WHERE vessel_id = %(vessel)s AND detail_id <> ALL (%(keep)s::text[]);

-- name: delete_months
DELETE FROM ledger
WHERE vessel_id = %(vessel)s AND month >= to_timestamp(%(start)s) AND month < to_timestamp(%(end)s);

-- name: sum_of_months
SELECT detail_id, ARRAY[sum(measured_s), sum(port_s), sum(predicted_s), sum(assumed_s), sum(measured),
                        sum(predicted), sum(assumed), sum(paired_measured), sum(paired_predicted)] AS sums
FROM ledger WHERE vessel_id = %(vessel)s AND month >= to_timestamp(%(start)s) AND month < to_timestamp(%(end)s)
GROUP BY detail_id;

-- name: days_of_month
SELECT detail_id, days FROM ledger WHERE vessel_id = %(vessel)s AND month = to_timestamp(%(month)s);

-- name: days_of_detail
SELECT date_part('epoch', month) AS month, days FROM ledger
WHERE vessel_id = %(vessel)s AND detail_id = %(detail)s ORDER BY ledger.month;
