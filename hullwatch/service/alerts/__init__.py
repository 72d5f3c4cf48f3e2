"""Alerts: their rules, their states, and their delivery."""
