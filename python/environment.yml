# The tools and libraries that scripts/python-test runs with.
channels: [conda-forge]
dependencies:
  - python=3.12
  - pip=26.2.1
  - hatchling=1.32.4
  - ruff=0.16.9
  - mypy=1.20.0
  - pytest=9.1.1
  - pandas=3.0.6
  - pandas-stubs=3.0.0.260204
  - numpy=2.5.4
  - pyarrow=25.0.0
  - tqdm=4.70.1
  - types-tqdm=4.67.0.20250809
  - networkx=3.7
  - python-igraph=1.0.0
  - polars=1.44.2
  - scipy=1.18.1
  - matplotlib-base=3.11.2
  - anndata=0.13.4
