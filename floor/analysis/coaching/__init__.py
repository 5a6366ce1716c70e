"""What to tell a trainee about a wrong move, and what the floor's terms mean."""
