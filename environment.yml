# For conda, JupyterHub and Binder. The packages are those of pyproject.toml.
name: krylov-lab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - configurable-http-proxy
  - pip
  - pip:
      - --prefer-binary
      - --editable .[book,hub]
