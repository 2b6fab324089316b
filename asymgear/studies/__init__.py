"""One self-contained folder for each study. A study may use the pipeline; nothing below names a study."""
