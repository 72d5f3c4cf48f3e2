-- A fleet file's own climates. `cells` is CSV: zone, month, area, hs_m, one period, wave_from_deg, weight.
CREATE TABLE climates (
    digest text PRIMARY KEY,
    cells text NOT NULL
);

-- For each detail, what status needs of its models: the design damage rate, and how corrosion has raised the rate.
ALTER TABLE assessments ADD COLUMN figures json NOT NULL DEFAULT '{}';
