"""The web service: REST routes, pages and LTI routes."""
