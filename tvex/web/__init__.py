"""The web app: practice for students, the review desk for tutors. It only calls the engine."""
