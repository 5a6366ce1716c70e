"""What positions and strategies are worth. Nothing here decides a trade."""
