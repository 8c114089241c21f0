"""Other people's files: tables of best known codes."""
