"""Keeps an installation running: timers, its log, tidying and backups."""
