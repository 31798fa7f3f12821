"""The wizard. It edits a study and draws an assessment, and computes nothing."""
