"""The public data sets, and beat detection on them beside other libraries. See docs/accuracy.md."""
