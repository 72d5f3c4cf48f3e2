-- Derived. Time in which a gauge is not trusted, as it showed almost no waves. It has no rows in measured_windows.
CREATE TABLE quiet_periods (
    vessel_id text NOT NULL,
    gauge_id text NOT NULL,
    start_at timestamptz NOT NULL,
    end_at timestamptz NOT NULL,
    PRIMARY KEY (vessel_id, gauge_id, start_at)
);
