"""One exchange for one day: the matching engine, the rules, the venues that combine them, and their language."""
