-- name: next_record_id
SELECT nextval('record_ids') AS id;

-- name: add_record_version
INSERT INTO record_versions (id, version, kind, vessel_id, body, changed_by)
SELECT %(id)s::bigint, coalesce(max(version), 0) + 1, %(kind)s, %(vessel)s, %(body)s::text::json, %(by)s
FROM record_versions WHERE id = %(id)s::bigint;

-- name: records
SELECT * FROM records WHERE %(vessel)s::text IS NULL OR vessel_id = %(vessel)s ORDER BY body ->> 'date', id;

-- name: record_versions
SELECT * FROM record_versions WHERE id = %(id)s::bigint ORDER BY version;

-- name: versions_of_kind
SELECT id, body FROM record_versions
WHERE kind = %(kind)s AND body IS NOT NULL AND id IN (SELECT id FROM records) ORDER BY id, version;

-- name: add_photo
INSERT INTO photos (record_id, sha256, name, media_type, added_by)
VALUES (%(id)s, %(sha256)s, %(name)s, %(media_type)s, %(by)s) ON CONFLICT DO NOTHING;

-- name: photos
SELECT * FROM photos WHERE record_id = %(id)s::bigint ORDER BY added_at, name;
