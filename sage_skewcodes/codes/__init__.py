"""The Sage-facing code classes. They validate their input, and delegate to the layers below."""
