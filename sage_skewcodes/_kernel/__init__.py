"""Native loops: integers in, integers out. Nothing here knows Sage."""
