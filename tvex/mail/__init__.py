"""The course's mail servers: sending sheets and feedback, and fetching submissions."""
