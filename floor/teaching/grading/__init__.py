"""Reports on trainees, from their journals."""
