"""The Typst engine. It also draws what pdflatex cannot: figures and other scripts."""
