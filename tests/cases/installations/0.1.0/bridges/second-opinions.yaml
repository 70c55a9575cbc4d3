# Invented. Mill Lane, with a question of each kind for the companion codes.
format: 1
reference: DEMO-012
name: Mill Leat slab
year_built: 1958
traffic: {flow: high, surface: poor}

materials:
  deck-concrete: {type: concrete, fcu_mpa: 25, basis: characteristic}
  mild-steel: {type: reinforcement, fy_mpa: 230, basis: characteristic}

sections:
  strip:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 500}
    concrete: deck-concrete
    bars:
      - {name: main, diameter_mm: 32, spacing_mm: 125, depth_mm: 440, steel: mild-steel}

deck:
  analysis: line_beam
  spans_m: [8.0]
  lane_share: 0.4  # 1 m of a 2.5 m lane
  moment_method: formula
  regions:
    - {from_m: 0, to_m: 8.0, section: strip}
  end_supports: {bearing_edge_mm: 0, anchorage_force_kn: 900}
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 2.3}

eurocode: {alpha_cc: 0.85}

second_opinions:
  crack_widths:
    - {name: midspan, section: strip, moment_knm: 250}
  service_stresses:
    - {name: midspan, section: strip, combination: frequent, moment_knm: 250}
  time_effects:
    - {name: deck, concrete: deck-concrete, notional_size_mm: 500, humidity_pct: 80, cement: normal,
       drying_from_days: 7, loaded_at_days: 28, age_days: 20000, stress_mpa: 5}
  fatigue:
    - name: main bars
      position_m: 4
      bars: main
      years: 80
      dynamic_factor: 1.2
      traffic:
        - {vehicle: A, per_year: 20000}
        - {axles_kn: [70, 115], spacings_m: [4.5], per_year: 90000}
  load_tests:
    - {name: proof load, span_m: 8, construction: reinforced, stage: in_service,
       first_deflection_mm: 10, first_residual_mm: 2, second_deflection_mm: 9, second_residual_mm: 1}
