"""From a roster to each student's files, and the teacher's key."""
