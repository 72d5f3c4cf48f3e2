"""The fleet file: vessels, their details and their gauges."""
