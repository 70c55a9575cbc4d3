# An invented beam with plain, hooked and lapped bars, whose cover has cracked and spalled under a leaking joint.
format: 1
reference: DEMO-004
name: Tannery Brook beams
year_built: 1934
traffic: {flow: low, surface: poor}

materials:
  deck-concrete:
    type: concrete
    cores: {method: known_cov, strengths_mpa: [36.5, 41.0, 33.5, 44.0, 38.5, 35.0, 40.5, 37.0]}
  mild-steel: {type: reinforcement, fy_mpa: 230, basis: characteristic, surface: plain}

sections:
  beam:
    member: beam
    shape: {type: tee, flange_width_mm: 1500, flange_depth_mm: 200, web_width_mm: 450, depth_mm: 900}
    concrete: deck-concrete
    bars:
      - {name: upper, diameter_mm: 32, count: 4, depth_mm: 765, steel: mild-steel}
      - {name: lower, diameter_mm: 32, count: 4, depth_mm: 835, steel: mild-steel}
    links:
      {name: links, diameter_mm: 12, legs: 2, spacing_mm: 175, steel: mild-steel,
       anchorage: {bend_deg: 180, extension_mm: 60}}

deck:
  analysis: line_beam
  spans_m: [9.5]
  lane_share: 0.6  # 1.5 m of a 2.5 m lane
  regions:
    - {from_m: 0, to_m: 9.5, section: beam}
  end_supports: {bearing_edge_mm: 150}
  detailing:
    - bars: lower
      from_m: -0.2
      to_m: 9.7
      start_bend: {angle_deg: 180, internal_radius_mm: 64, extension_mm: 128}
      end_bend: {angle_deg: 180, internal_radius_mm: 64, extension_mm: 128}
    - bars: upper
      from_m: -0.1
      to_m: 9.6
      laps: [{from_m: 1.2, to_m: 2.8, low_top_cover: false}]
  permanent_loads:
    - {type: self_weight, unit_weight_kn_m3: 24}
    - {type: surfacing, load_kn_m: 3.4}

deterioration:
  - {type: general_corrosion, label: D1, bars: lower, from_m: 0, to_m: 1.5, remaining_cover_mm: 15}
  - {type: local_corrosion, label: D2, bars: links, from_m: 0, to_m: 1.5, remaining: {x_mm: 9.5, y_mm: 11}}
