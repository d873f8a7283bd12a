"""Files that ship with innolab. All that belongs to one paper lies in `papers/<model>`."""

from pathlib import Path

PAPERS = Path(__file__).parent / "papers"
