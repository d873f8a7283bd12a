"""Running work: jobs, the processes or cluster that do them, and the journal of those that are done."""
