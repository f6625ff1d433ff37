"""Homework on paper: self-contained HTML that prints a paper for each student, and its key."""

from lms.paper.rendering import Paper, key_html, paper_html

__all__ = ["Paper", "key_html", "paper_html"]
