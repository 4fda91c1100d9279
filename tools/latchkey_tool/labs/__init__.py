"""The labs: handing them out, building a solution into the kernel, and grading it."""
