"""Styled paragraphs to a Filing: pages, legends, marks, outline, cover letter and doubts."""
