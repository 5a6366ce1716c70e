"""The market maker, who quotes for their own account beside the specialist."""
