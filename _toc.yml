format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: book/primer
  - caption: What lengths tell us
    chapters:
      - file: book/yield_per_recruit
      - file: book/catch_curve_sensitivity
  - caption: What catch rates tell us
    chapters:
      - file: book/cpue_and_production
      - file: book/age_structured_model
  - caption: From assessment to advice
    chapters:
      - file: book/harvest_strategies
      - file: book/closed_loop
  - caption: Use it
    chapters:
      - file: book/your_own_data
      - file: book/teaching
  - caption: Reference
    chapters:
      - file: book/reference/ledger
      - file: book/reference/errata
      - file: book/reference/notation
      - file: book/reference/glossary
      - file: book/reference/data
      - file: book/reference/files
      - file: book/reference/api
        sections:
          - file: book/reference/api/data
          - file: book/reference/api/population
          - file: book/reference/api/lengths
          - file: book/reference/api/cpue
          - file: book/reference/api/production
          - file: book/reference/api/aspm
          - file: book/reference/api/strategies
          - file: book/reference/api/plots
      - file: book/reference/performance
      - file: book/reference/contributing
      - file: book/reference/bibliography
