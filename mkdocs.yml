# `make docs` builds the manual into site/, which opens from disk and loads nothing from elsewhere.
site_name: petrocore
strict: true
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/

# Adds the pages that live outside docs/, and the API reference.
hooks: [docs/hooks.py]

theme:
  name: readthedocs
  highlightjs: false # it would come from a CDN
  navigation_depth: 3
extra_css: [site.css, highlight.css]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: null # plain Markdown
            extensions: [docs/hooks.py:Examples]
            filters: public # the names in __all__
            members_order: __all__
            group_by_category: false
            merge_init_into_class: true
            separate_signature: true
            show_signature_annotations: true
            show_if_no_docstring: true
            show_bases: false
            show_labels: false
            show_root_toc_entry: false
            show_source: false

nav:
  - petrocore: index.md
  - Using it:
      - first-field.md
      - demo.md
      - notebook.md
      - extending.md
      - operating.md
      - deployments.md
  - Inputs:
      - inputs.md
      - inputs/logs.md
      - inputs/tables.md
      - inputs/seismic.md
      - settings.md
  - Outputs:
      - outputs.md
      - stages.md
      - report.md
      - export.md
  - Methods:
      - methods.md
      - methods/qc.md
      - methods/facies.md
      - methods/rock.md
      - methods/petrophysics.md
      - methods/elastic.md
      - methods/rock-physics.md
      - methods/lab.md
      - methods/conditioning.md
      - methods/ties.md
      - methods/inversion.md
      - methods/porosity.md
      - bibliography.md
  - Benchmarks:
      - benchmarks.md
      - benchmarks/field.md
      - benchmarks/reading.md
      - benchmarks/facies.md
      - benchmarks/petrophysics.md
      - benchmarks/rock.md
      - benchmarks/elastic.md
      - benchmarks/lab.md
      - benchmarks/ties.md
      - benchmarks/inversion.md
      - benchmarks/geostats.md
  - Developing:
      - architecture.md
      - contributing.md
