# Binder reads only binder/environment.yml. A test keeps the two files equal, and in step with
# pyproject.toml. After creating this environment, run: pip install --no-deps .
name: lossynet
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - numpy>=2.0
  - scipy>=1.13
  - networkx>=3.4.2
  - clarabel>=0.11
  - cvxpy>=1.6
  - matplotlib>=3.10.7
  - ipywidgets>=8.1.5
  - jupyterlab>=4.3
  - nbval>=0.11
  - jupytext>=1.17
