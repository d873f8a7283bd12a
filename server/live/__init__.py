"""The live view: a run held on the server, drawn in the browser one requested frame at a time."""
