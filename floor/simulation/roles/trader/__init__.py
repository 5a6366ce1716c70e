"""The trader, who deals for their own account, takes views, and has no duty to quote."""
