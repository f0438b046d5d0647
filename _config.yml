# The title and the public address are set in the package, which writes them into
# citations too: REPOSITORY in lib/decaylot/version.py turns on Binder and the links.
title: Deteriorating Inventory, Reproduced
author: The decaylot contributors
copyright: "2026"

only_build_toc_files: true
exclude_patterns: [".*", "**/.*", benchmarks, lib, tests, website]
bibtex_bibfiles: [chapters/references.bib]

execute:
  # A cache would keep stale numbers after a change in lib/.
  execute_notebooks: force
  timeout: 300
  show_tb: true
  stderr_output: error

parse:
  # No linkify: it takes a name such as "model.py" for a web address.
  myst_enable_extensions: [colon_fence, deflist, dollarmath, substitution]

html:
  favicon: website/static/favicon.svg
  home_page_in_navbar: false

sphinx:
  recursive_update: true
  local_extensions:
    website.extension: .
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  config:
    language: en
    numfig: false
    default_role: code
    html_static_path: [website/static]
    html_css_files: [content.css, theme.css]
    html_use_index: false
    html_domain_indices: false
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
      search_bar_text: Search the book
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show code
    nb_code_prompt_hide: Hide code
    add_module_names: false
    toc_object_entries_show_parents: hide
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_param: false
    napoleon_use_rtype: false
    napoleon_custom_sections: [[Attributes, params_style], [Raises, params_style]]
