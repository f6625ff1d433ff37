"""Submissions in files: JSON Lines and answer sheets."""
