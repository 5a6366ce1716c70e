"""A trial role: someone who trades for their own account, and has no duty to quote."""
