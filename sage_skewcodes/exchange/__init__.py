"""Other people's files: codes as programs and papers print them, the check of a table, and best known codes."""
