# Loading for assessment. The project holds none of CS 454, CS 458, CS 459, BD 31 and BD 37,
# so each figure says how far it is checked:
#   seen         read in the standard's own text
#   second-hand  from a vendor's or an authority's description, or third-party code
#   recalled     not checked against any source
# An owner must confirm a set against their own standards before a certificate can be signed.
format: 1
name: Spanrate default loading
version: "2"

factors:
  concrete: {value: 1.15, status: second-hand, source: BD 37}
  surfacing: {value: 1.75, status: second-hand, source: BD 37}
  superimposed: {value: 1.2, status: second-hand, source: BD 37}
  fill: {value: 1.2, status: second-hand, source: BD 37}
  relieving: {value: 1.0, status: recalled, source: CS 454}
  traffic: {value: 1.5, status: second-hand, source: BD 37}
  special_vehicle: {value: 1.1, status: second-hand, source: BD 86}
  accompanying: {value: 1.3, status: second-hand, source: BD 86}
  hb: {value: 1.3, status: recalled, source: CS 454}
  gamma_f3: {value: 1.1, status: recalled, source: CS 454}

concrete_density_kg_m3: {value: 2400, status: recalled, source: CS 454}
other_densities_kg_m3:
  plain_concrete: {value: 2300, status: recalled, source: CS 454}
  asphalt: {value: 2300, status: recalled, source: CS 454}
  macadam: {value: 2400, status: recalled, source: CS 454}
  fill: {value: 2200, status: recalled, source: CS 454}

service_factors:
  surfacing: {value: 1.2, status: second-hand, source: BD 37}
  traffic: {value: 1.2, status: second-hand, source: BD 37}
  other: {value: 1.0, status: second-hand, source: BD 37}
  gamma_f3: {value: 1.0, status: recalled, source: CS 454}

footway_kn_m2: {value: 5, status: recalled, source: CS 454}
lane_factors: {values: [1.0, 1.0, 0.5, 0.4], status: recalled, source: CS 454}
wheel_spread:
  surfacing: {value: 0.5, status: recalled, source: CS 454}
  concrete: {value: 1.0, status: recalled, source: CS 454}

model_1:
  impact:
    poor: {value: 1.8, status: recalled, source: CS 454}
    good: {value: 1.62, status: recalled, source: CS 454}
  flow:
    high: {value: 1.0, status: recalled, source: CS 454}
    medium: {value: 0.95, status: recalled, source: CS 454}
    low: {value: 0.9, status: recalled, source: CS 454}
  convoy_gap_m: {value: 1.0, status: second-hand, source: CS 454}
  longest_loaded_length_m: {value: 50, status: recalled, source: CS 454}
  single_lanes:
    width_m: {value: 3.0, status: second-hand, source: CS 454}
    wheel_gap_m: {value: 1.2, status: second-hand, source: CS 454}
  convoy_lanes:
    width_m: {value: 2.5, status: second-hand, source: CS 454}
    wheel_gap_m: {value: 0.7, status: second-hand, source: CS 454}
  wheels:
    track_m: {value: 1.8, status: second-hand, source: CS 454}
    contact_m: {value: 0.3, status: recalled, source: CS 454}
  remaining_area_kn_m2: {value: 5, status: second-hand, source: CS 454}
  vehicles:
    - name: A
      level: normal_traffic
      axles_kn: [64, 64, 113, 74]
      spacings_m: [1.2, 3.9, 1.3]
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: B
      level: normal_traffic
      axles_kn: [64, 113, 98, 98]
      spacings_m: [3.0, 5.1, 1.8]
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: C
      level: normal_traffic
      axles_kn: [59, 113, 74, 74, 74]
      spacings_m: [3.0, 4.2, 1.35, 1.35]
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: D
      level: normal_traffic
      axles_kn: [59, 113, 64, 78, 78]
      spacings_m: [2.8, 1.3, 5.28, 1.02]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: E
      level: normal_traffic
      axles_kn: [49, 103, 44, 98, 98]
      spacings_m: [2.8, 1.3, 4.8, 1.8]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: F
      level: normal_traffic
      axles_kn: [49, 103, 49, 67, 67, 67]
      spacings_m: [2.8, 1.3, 4.18, 1.35, 1.35]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: G
      level: normal_traffic
      axles_kn: [59, 103, 49, 74, 74, 74]
      spacings_m: [2.8, 1.3, 4.7, 1.35, 1.35]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: H
      level: normal_traffic
      axles_kn: [69, 113, 74, 88, 88]
      spacings_m: [2.8, 1.3, 7.6, 1.35]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: I
      level: 26t
      axles_kn: [42, 78, 78]
      spacings_m: [2.67, 1.02]
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: J
      level: 26t
      axles_kn: [69, 93, 93]
      spacings_m: [3.42, 1.3]
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: K
      level: 26t
      axles_kn: [69, 113, 74]
      spacings_m: [3.42, 1.3]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: L
      level: 26t
      axles_kn: [64, 113, 78]
      spacings_m: [3.0, 5.3]
      swap_axles: true
      overhang_m: 1.0
      status: recalled
      source: CS 454
    - name: M
      level: 18t
      axles_kn: [64, 113]
      spacings_m: [3.0]
      overhang_m: 1.0
      status: second-hand
      source: CS 454 (overhang recalled)
    - name: N
      level: 7.5t
      axles_kn: [59, 15]
      spacings_m: [2.0]
      overhang_m: 1.0
      status: second-hand
      source: CS 454 (overhang recalled)
    - name: O
      level: 3t
      axles_kn: [21, 9]
      spacings_m: [2.0]
      overhang_m: 0.75
      status: second-hand
      source: CS 454 (overhang recalled)
    - name: FE1
      level: fire_engine_1
      axles_kn: [65, 100]
      spacings_m: [3.5]
      longest_first_spacing_m: 5.8
      overhang_m: 1.0
      status: seen
      source: CS 454 revision 0 (overhang recalled)
    - name: FE2
      level: fire_engine_2
      axles_kn: [32, 50]
      spacings_m: [3.5]
      overhang_m: 1.0
      status: seen
      source: CS 454 revision 0 (overhang recalled)

model_2:
  shortest_loaded_length_m: {value: 2, status: second-hand, source: CS 454}
  bands:
    - {up_to_m: 20, udl_kn_m: 230, exponent: 0.67, knife_edge_kn: 82, status: second-hand, source: CS 454}
    - up_to_m: 40
      udl_kn_m: 336
      exponent: 0.67
      knife_edge_kn: 120
      divisor: 1.92
      divisor_per_m: 0.023
      status: recalled
      source: CS 454
    - {up_to_m: 50, udl_kn_m: 336, exponent: 0.67, knife_edge_kn: 120, status: recalled, source: CS 454}
    - {udl_kn_m: 36, exponent: 0.1, knife_edge_kn: 120, status: recalled, source: CS 454}
  strip_width_m: {value: 2.5, status: recalled, source: CS 454}
  notional_lanes: {widths_m: [5.0, 7.5, 10.95, 14.6, 18.25, 21.9], status: second-hand, source: BD 37}
  k_values:
    - {level: normal_traffic, flow: high, surface: poor, value: 0.91, status: recalled, source: CS 454}

special:
  width_m: {value: 3.0, status: seen, source: UK National Annex to BS EN 1991-2}
  wheels:
    track_m: {value: 2.65, status: seen, source: UK National Annex to BS EN 1991-2}
    contact_m: {value: 0.35, status: seen, source: UK National Annex to BS EN 1991-2}
  dynamic: {coefficient: 1.7, reference_kn: 10, exponent: 0.15, least: 1.05, status: recalled, source: CS 458}
  overload_critical: {value: 1.2, status: recalled, source: CS 458}
  overload_other: {value: 1.1, status: recalled, source: CS 458}
  clear_normal_m: {value: 25, status: recalled, source: CS 458}
  clear_low_m: {value: 5, status: recalled, source: CS 458}
  vehicles:
    - name: SV80
      axles_kn: [130, 130, 130, 130, 130, 130]
      spacings_m: [1.2, 1.2, 1.2, 1.2, 1.2]
      varied_spacing: 3
      other_spacings_m: [5.0, 9.0]
      status: seen
      source: UK National Annex to BS EN 1991-2
    - name: SV100
      axles_kn: [165, 165, 165, 165, 165, 165]
      spacings_m: [1.2, 1.2, 1.2, 1.2, 1.2]
      varied_spacing: 3
      other_spacings_m: [5.0, 9.0]
      status: seen
      source: UK National Annex to BS EN 1991-2
    - name: SV150
      axles_kn: [146, 146, 146, 146, 146, 146, 146, 146, 146, 146]
      spacings_m: [1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2]
      varied_spacing: 5
      other_spacings_m: [5.0, 9.0]
      status: recalled
      source: CS 458
    - name: SV196
      axles_kn: [100, 180, 180, 165, 165, 165, 165, 165, 165, 165, 165, 165]
      spacings_m: [4.4, 1.6, 4.0, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2]
      varied_spacing: 7
      other_spacings_m: [5.0, 9.0]
      status: seen
      source: UK National Annex to BS EN 1991-2
    - name: SV-Train
      axles_kn: [100, 180, 180, 146, 146, 146, 146, 146, 146, 146, 146, 146, 146]
      spacings_m: [4.4, 1.6, 4.0, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2]
      varied_spacing: 8
      other_spacings_m: [5.0, 9.0]
      status: recalled
      source: CS 458
  hb:
    name: HB
    axles_kn: [10, 10, 10, 10]
    spacings_m: [1.8, 6, 1.8]
    varied_spacing: 2
    other_spacings_m: [11, 16, 21, 26]
    wheels: 4
    wheel_spacing_m: 1.0
    status: second-hand
    source: BD 37

buried:
  longest_span_m: {value: 15, status: seen, source: "BD 31, its summary"}
  deepest_cover_m: {value: 11, status: seen, source: "BD 31, its summary"}
  shallow_cover_m: {value: 0.6, status: recalled, source: BD 31}
  spread: {value: 0.5, status: recalled, source: BD 31}
  drag: {value: 1.15, status: second-hand, source: BD 31}
  drag_cover_m: {value: 8, status: recalled, source: BD 31}
  least_pressure: {value: 0.2, status: second-hand, source: BD 31}
  active_pressure: {value: 0.33, status: second-hand, source: BD 31}
  at_rest_pressure: {value: 0.6, status: second-hand, source: BD 31}
  adverse: {value: 1.5, status: recalled, source: BD 37}
  relieving: {value: 1.0, status: recalled, source: BD 37}
  surcharge_kn_m2: {value: 10, status: recalled, source: BD 37}
  hb_30_surcharge_kn_m2: {value: 12, status: recalled, source: BD 37}
  hb_45_surcharge_kn_m2: {value: 20, status: recalled, source: BD 37}
