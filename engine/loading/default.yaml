# Loading for assessment. CS 454, CS 458 and BD 37 were not to hand, so each figure says how far it is checked:
#   seen         read in the standard's own text
#   second-hand  from a vendor's or an authority's description, or third-party code
#   recalled     not checked against any source
# An owner must confirm a set against their own standards before a certificate can be signed.
format: 1
name: Spanrate default loading
version: "1"

factors:
  concrete: {value: 1.15, status: second-hand, source: BD 37}
  surfacing: {value: 1.75, status: second-hand, source: BD 37}
  superimposed: {value: 1.2, status: second-hand, source: BD 37}
  fill: {value: 1.2, status: second-hand, source: BD 37}
  relieving: {value: 1.0, status: recalled, source: CS 454}
  traffic: {value: 1.5, status: second-hand, source: BD 37}
  gamma_f3: {value: 1.1, status: recalled, source: CS 454}

concrete_density_kg_m3: {value: 2400, status: recalled, source: CS 454}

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
