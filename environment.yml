# The conda route: conda env create -f environment.yml, then pip install --no-deps -e .
# The versions are those of constraints.txt.
name: gradedmeta
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - ezdxf==1.4.5
      - jinja2==3.1.6
      - manifold3d==4.0.0
      - matplotlib==3.11.2
      - numpy==2.4.6
      - pandas==3.1.2
      - pillow==13.0.0
      - psutil==7.2.2
      - pydantic==2.14.4
      - pyyaml==6.0.5
      - refractiveindex==1.3.1
      - rich==15.0.0
      - scikit-fem==12.0.2
      - scikit-rf==2.3.0
      - scipy==1.17.1
      - snakemake==9.27.1
      - typer==0.29.4
      - typst==0.15.2
