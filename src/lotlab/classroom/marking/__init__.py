"""From the files handed in to marks and feedback."""
