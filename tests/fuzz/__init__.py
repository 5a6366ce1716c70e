"""Coverage-guided fuzzing of Floor's own parsers. Each must give a result or an InputError, and nothing else."""
