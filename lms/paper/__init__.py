"""Homework on paper: self-contained HTML that prints a page for each student, and its key."""

from lms.paper.rendering import Page, key_html, paper_html

__all__ = ["Page", "key_html", "paper_html"]
