"""What `uncuff analyze` does: a file through a Monitor, block by block, and out again as tables."""
