"""Offline HTML pages, and the tables and figures that analyze, evaluate and study put on them."""
