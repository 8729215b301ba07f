//! The worked solution as data, and its MathML, LaTeX and Markdown forms.
