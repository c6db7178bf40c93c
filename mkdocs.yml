site_name: teamgain
site_description: Form teams whose members learn the most from each other.
# Pages are files, so the built site also opens from a folder.
use_directory_urls: false
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start: index.md
  - Guides:
      - For a teacher: teacher.md
      - 教师指南: teacher.zh.md
      - For a manager: manager.md
      - For a researcher: researcher.md
  - Your files:
      - survey.md
      - rosters.md
      - class-files.md
  - Forming teams:
      - teams.md
      - networks.md
      - several-teams.md
      - classes.md
      - trade-offs.md
      - outputs.md
      - web.md
  - Python:
      - library.md
      - api.md
  - How it works:
      - methods.md
      - experiments.md
      - speed.md
      - glossary.md
  - Contributing:
      - development.md
      - adding-a-rule.md

theme:
  name: material
  font: false
  palette:
    primary: teal
  features: [navigation.sections, navigation.footer, content.code.copy]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # GitHub's anchors, so that one link works in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            filters: ["!^_"]

hooks:
  - tools/mkdocs_hooks.py
