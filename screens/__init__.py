"""Everything that a person sees: the command line, the Textual app and the console."""
