"""Courses, assignments, attempts and scores: their rules, tables and migrations."""
