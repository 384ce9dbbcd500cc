"""The answers, shaped as the JSON that commands print and the Python API returns. Their keys are a public promise."""
