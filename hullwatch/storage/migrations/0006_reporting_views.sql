-- The public views, which docs/sql-views.md describes. They may gain columns, and never lose one.
DO $$ BEGIN
    IF to_regnamespace('reporting') IS NULL THEN CREATE SCHEMA reporting; END IF;
END $$;

CREATE VIEW reporting.vessels AS
SELECT vessel_id AS vessel, summary ->> 'name' AS name, summary ->> 'type' AS type, summary ->> 'ship_class' AS ship_class,
       (summary ->> 'delivered')::date AS delivered, (summary ->> 'simulated')::boolean AS simulated,
       (summary ->> 'as_of')::timestamptz AS as_of,
       CASE WHEN (summary ->> 'open_fractures')::integer > 0 THEN 'repair' ELSE summary -> 'worst' ->> 'flag' END AS flag,
       summary -> 'worst' ->> 'detail' AS worst_detail, (summary -> 'worst' ->> 'cdr')::float8 AS worst_cdr,
       (summary ->> 'open_fractures')::integer AS open_fractures, summary -> 'next_survey' ->> 'kind' AS next_survey,
       (summary -> 'next_survey' ->> 'end')::date AS next_survey_by, (summary ->> 'last_fix')::timestamptz AS last_fix,
       (summary ->> 'known_share')::float8 AS known_share,
       standing.facts IS DISTINCT FROM assessments.facts OR definition_digest IS DISTINCT FROM vessels.digest
           OR EXISTS (SELECT FROM marks WHERE marks.vessel_id = vessels.vessel_id) AS stale,
       failure.message AS error
FROM vessels LEFT JOIN assessments USING (vessel_id) LEFT JOIN vessel_standings standing USING (vessel_id)
LEFT JOIN assessment_failures failure USING (vessel_id);

CREATE VIEW reporting.details AS
SELECT vessel_id AS vessel, detail_id AS detail, name, space, (status ->> 'as_of')::timestamptz AS as_of, flag,
       status ->> 'reason' AS reason, cdr, allowable_cdr, assumed_share, years_left,
       (status ->> 'design_cdr')::float8 AS design_cdr,
       (status -> 'risk' ->> 'yearly_probability')::float8 AS yearly_probability,
       (status -> 'risk' ->> 'target')::float8 AS yearly_target,
       (status -> 'risk' ->> 'inspect_by')::date AS inspect_by, (status -> 'risk' ->> 'repair_by')::date AS repair_by
FROM detail_standings;

CREATE VIEW reporting.monthly_damage AS
SELECT vessel_id AS vessel, detail_id AS detail, month, measured, predicted, assumed,
       measured_s / 3600 AS measured_hours, predicted_s / 3600 AS predicted_hours, assumed_s / 3600 AS assumed_hours,
       port_s / 3600 AS port_hours
FROM ledger JOIN assessments USING (vessel_id);

CREATE VIEW reporting.exposure AS
SELECT vessel_id AS vessel, start_at, end_at, (ARRAY['port', 'predicted', 'assumed'])[source] AS source, latitude, longitude,
       speed_m_s * 3600 / 1852 AS speed_kn, heading_deg,
       coalesce(hs_m, sqrt(windsea_hs_m ^ 2 + swell_hs_m ^ 2 + coalesce(swell2_hs_m ^ 2, 0))) AS hs_m, tp_s, wave_from_deg
FROM exposure JOIN assessments USING (vessel_id);

CREATE VIEW reporting.gauge_windows AS
SELECT vessel_id AS vessel, gauge_id AS gauge, start_at, end_at, damage, mean_mpa, minimum_mpa, maximum_mpa,
       deviation_mpa, slams
FROM measured_windows JOIN assessments USING (vessel_id);

CREATE VIEW reporting.fractures AS
SELECT id AS fracture, vessel_id AS vessel, date AS found_on, state, detail, space, frame, longitudinal, member, side,
       x_m, y_m, z_m, length_mm, size_class
FROM vessel_standings, json_to_recordset(fractures) AS found (
    id bigint, date date, state text, detail text, space text, frame text, longitudinal text, member text, side text,
    x_m float8, y_m float8, z_m float8, length_mm float8, size_class text);

CREATE VIEW reporting.plan_items AS
SELECT vessel_id AS vessel, version, state, item ->> 'survey' AS survey, (item ->> 'by')::date AS due_by,
       item ->> 'space' AS space, item ->> 'detail' AS detail, item ->> 'action' AS action, item ->> 'method' AS method,
       (item ->> 'hours')::float8 AS hours, item ->> 'reason' AS reason, closed_by[number] IS NOT NULL AS done
FROM plans JOIN assessments USING (vessel_id), json_array_elements(items) WITH ORDINALITY AS listed (item, number)
WHERE state <> 'superseded';

CREATE VIEW reporting.alerts AS
SELECT id AS alert, vessel_id AS vessel, rule, message, state, opened_at, changed_at FROM alerts;
