"""What a program can ask of a hosted seat: RIT's calls and Floor's own. It knows nothing of sockets."""
