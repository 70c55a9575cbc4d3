# Invented. A 1 m strip of a two-pinned portal, 8 m by 4 m, whose top face is the outside.
# The effects are model-calculated closed forms for line and point loads, which only stand in for real vehicles.
format: 1
reference: DEMO-008
name: Drove Underpass (invented)
year_built: 1972
materials:
  concrete: {type: concrete, fcu_mpa: 30, basis: characteristic}
  steel: {type: reinforcement, fy_mpa: 410, basis: characteristic}
sections:
  strip:
    member: slab
    shape: {type: rectangle, width_mm: 1000, depth_mm: 600}
    concrete: concrete
    bars:
      - {name: outer, diameter_mm: 20, spacing_mm: 150, depth_mm: 60, steel: steel}
      - {name: inner, diameter_mm: 20, spacing_mm: 150, depth_mm: 540, steel: steel}
deck:
  analysis: imported
  source: Closed forms for a two-pinned portal (invented)
  signs: {axial: compression, moment: sagging, shear: sagging_rises}
  members:
    - name: Deck
      length_m: 8
      section: strip
      supports: [{at_m: 0, kind: internal, bearing_edge_mm: 300}, {at_m: 8, kind: internal, bearing_edge_mm: 300}]
    - name: West wall
      length_m: 4
      section: strip
      supports: [{at_m: 0, kind: internal}, {at_m: 4, kind: internal, bearing_edge_mm: 300}]
    - name: East wall
      length_m: 4
      section: strip
      supports: [{at_m: 0, kind: internal}, {at_m: 4, kind: internal, bearing_edge_mm: 300}]
  load_cases:
    - {name: Self weight, kind: concrete, factored: false}
    - {name: Surfacing, kind: surfacing, factored: false}
    - {name: 40 t midspan, kind: traffic, level: normal_traffic, factored: false}
    - {name: 40 t west, kind: traffic, level: normal_traffic, factored: false}
    - {name: 40 t east, kind: traffic, level: normal_traffic, factored: false}
    - {name: 18 t midspan, kind: traffic, level: 18t, factored: false}
    - {name: 18 t west, kind: traffic, level: 18t, factored: false}
    - {name: 18 t east, kind: traffic, level: 18t, factored: false}
    - {name: 7.5 t midspan, kind: traffic, level: 7.5t, factored: false}
    - {name: 7.5 t west, kind: traffic, level: 7.5t, factored: false}
    - {name: 7.5 t east, kind: traffic, level: 7.5t, factored: false}
    - {name: SV80, kind: special_vehicle, vehicle: SV80, factored: false}
  effects:
    - {member: Deck, at_m: 0, case: Self weight, n_kn: 14.4, v_kn: 57.6, m_knm: -57.6}
    - {member: Deck, at_m: 1.55, case: Self weight, n_kn: 14.4, v_kn: 35.28, m_knm: 14.38}
    - {member: Deck, at_m: 1.85, case: Self weight, n_kn: 14.4, v_kn: 30.96, m_knm: 24.32}
    - {member: Deck, at_m: 4, case: Self weight, n_kn: 14.4, v_kn: 0, m_knm: 57.6}
    - {member: Deck, at_m: 6.15, case: Self weight, n_kn: 14.4, v_kn: -30.96, m_knm: 24.32}
    - {member: Deck, at_m: 6.45, case: Self weight, n_kn: 14.4, v_kn: -35.28, m_knm: 14.38}
    - {member: Deck, at_m: 8, case: Self weight, n_kn: 14.4, v_kn: -57.6, m_knm: -57.6}
    - {member: West wall, at_m: 0, case: Self weight, n_kn: 115.2, v_kn: -14.4, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: Self weight, n_kn: 92.16, v_kn: -14.4, m_knm: -23.04}
    - {member: West wall, at_m: 2.1, case: Self weight, n_kn: 84.96, v_kn: -14.4, m_knm: -30.24}
    - {member: West wall, at_m: 4, case: Self weight, n_kn: 57.6, v_kn: -14.4, m_knm: -57.6}
    - {member: East wall, at_m: 0, case: Self weight, n_kn: 115.2, v_kn: -14.4, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: Self weight, n_kn: 92.16, v_kn: -14.4, m_knm: -23.04}
    - {member: East wall, at_m: 2.1, case: Self weight, n_kn: 84.96, v_kn: -14.4, m_knm: -30.24}
    - {member: East wall, at_m: 4, case: Self weight, n_kn: 57.6, v_kn: -14.4, m_knm: -57.6}
    - {member: Deck, at_m: 0, case: Surfacing, n_kn: 2.3, v_kn: 9.2, m_knm: -9.2}
    - {member: Deck, at_m: 1.55, case: Surfacing, n_kn: 2.3, v_kn: 5.63, m_knm: 2.3}
    - {member: Deck, at_m: 1.85, case: Surfacing, n_kn: 2.3, v_kn: 4.94, m_knm: 3.88}
    - {member: Deck, at_m: 4, case: Surfacing, n_kn: 2.3, v_kn: 0, m_knm: 9.2}
    - {member: Deck, at_m: 6.15, case: Surfacing, n_kn: 2.3, v_kn: -4.95, m_knm: 3.88}
    - {member: Deck, at_m: 6.45, case: Surfacing, n_kn: 2.3, v_kn: -5.63, m_knm: 2.3}
    - {member: Deck, at_m: 8, case: Surfacing, n_kn: 2.3, v_kn: -9.2, m_knm: -9.2}
    - {member: West wall, at_m: 0, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -3.68}
    - {member: West wall, at_m: 2.1, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -4.83}
    - {member: West wall, at_m: 4, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -9.2}
    - {member: East wall, at_m: 0, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -3.68}
    - {member: East wall, at_m: 2.1, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -4.83}
    - {member: East wall, at_m: 4, case: Surfacing, n_kn: 9.2, v_kn: -2.3, m_knm: -9.2}
    - {member: Deck, at_m: 0, case: 40 t midspan, n_kn: 28.12, v_kn: 75, m_knm: -112.5}
    - {member: Deck, at_m: 1.55, case: 40 t midspan, n_kn: 28.12, v_kn: 75, m_knm: 3.75}
    - {member: Deck, at_m: 1.85, case: 40 t midspan, n_kn: 28.12, v_kn: 75, m_knm: 26.25}
    - {member: Deck, at_m: 4, case: 40 t midspan, n_kn: 28.12, v_kn: 75, m_knm: 187.5}
    - {member: Deck, at_m: 6.15, case: 40 t midspan, n_kn: 28.12, v_kn: -75, m_knm: 26.25}
    - {member: Deck, at_m: 6.45, case: 40 t midspan, n_kn: 28.12, v_kn: -75, m_knm: 3.75}
    - {member: Deck, at_m: 8, case: 40 t midspan, n_kn: 28.12, v_kn: -75, m_knm: -112.5}
    - {member: West wall, at_m: 0, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -45}
    - {member: West wall, at_m: 2.1, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -59.06}
    - {member: West wall, at_m: 4, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -112.5}
    - {member: East wall, at_m: 0, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -45}
    - {member: East wall, at_m: 2.1, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -59.06}
    - {member: East wall, at_m: 4, case: 40 t midspan, n_kn: 75, v_kn: -28.12, m_knm: -112.5}
    - {member: Deck, at_m: 0, case: 40 t west, n_kn: 20, v_kn: 115.31, m_knm: -80}
    - {member: Deck, at_m: 1.55, case: 40 t west, n_kn: 20, v_kn: 115.31, m_knm: 98.74}
    - {member: Deck, at_m: 1.85, case: 40 t west, n_kn: 20, v_kn: 115.31, m_knm: 133.33}
    - {member: Deck, at_m: 4, case: 40 t west, n_kn: 20, v_kn: -34.69, m_knm: 58.75}
    - {member: Deck, at_m: 6.15, case: 40 t west, n_kn: 20, v_kn: -34.69, m_knm: -15.83}
    - {member: Deck, at_m: 6.45, case: 40 t west, n_kn: 20, v_kn: -34.69, m_knm: -26.23}
    - {member: Deck, at_m: 8, case: 40 t west, n_kn: 20, v_kn: -34.69, m_knm: -80}
    - {member: West wall, at_m: 0, case: 40 t west, n_kn: 115.31, v_kn: -20, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 40 t west, n_kn: 115.31, v_kn: -20, m_knm: -32}
    - {member: West wall, at_m: 2.1, case: 40 t west, n_kn: 115.31, v_kn: -20, m_knm: -42}
    - {member: West wall, at_m: 4, case: 40 t west, n_kn: 115.31, v_kn: -20, m_knm: -80}
    - {member: East wall, at_m: 0, case: 40 t west, n_kn: 34.69, v_kn: -20, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 40 t west, n_kn: 34.69, v_kn: -20, m_knm: -32}
    - {member: East wall, at_m: 2.1, case: 40 t west, n_kn: 34.69, v_kn: -20, m_knm: -42}
    - {member: East wall, at_m: 4, case: 40 t west, n_kn: 34.69, v_kn: -20, m_knm: -80}
    - {member: Deck, at_m: 0, case: 40 t east, n_kn: 20.37, v_kn: 35.63, m_knm: -81.49}
    - {member: Deck, at_m: 1.55, case: 40 t east, n_kn: 20.37, v_kn: 35.63, m_knm: -26.27}
    - {member: Deck, at_m: 1.85, case: 40 t east, n_kn: 20.37, v_kn: 35.63, m_knm: -15.59}
    - {member: Deck, at_m: 4, case: 40 t east, n_kn: 20.37, v_kn: 35.63, m_knm: 61.01}
    - {member: Deck, at_m: 6.15, case: 40 t east, n_kn: 20.37, v_kn: -114.38, m_knm: 130.1}
    - {member: Deck, at_m: 6.45, case: 40 t east, n_kn: 20.37, v_kn: -114.38, m_knm: 95.79}
    - {member: Deck, at_m: 8, case: 40 t east, n_kn: 20.37, v_kn: -114.38, m_knm: -81.49}
    - {member: West wall, at_m: 0, case: 40 t east, n_kn: 35.63, v_kn: -20.37, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 40 t east, n_kn: 35.63, v_kn: -20.37, m_knm: -32.6}
    - {member: West wall, at_m: 2.1, case: 40 t east, n_kn: 35.63, v_kn: -20.37, m_knm: -42.78}
    - {member: West wall, at_m: 4, case: 40 t east, n_kn: 35.63, v_kn: -20.37, m_knm: -81.49}
    - {member: East wall, at_m: 0, case: 40 t east, n_kn: 114.38, v_kn: -20.37, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 40 t east, n_kn: 114.38, v_kn: -20.37, m_knm: -32.6}
    - {member: East wall, at_m: 2.1, case: 40 t east, n_kn: 114.38, v_kn: -20.37, m_knm: -42.78}
    - {member: East wall, at_m: 4, case: 40 t east, n_kn: 114.38, v_kn: -20.37, m_knm: -81.49}
    - {member: Deck, at_m: 0, case: 18 t midspan, n_kn: 18.75, v_kn: 50, m_knm: -75}
    - {member: Deck, at_m: 1.55, case: 18 t midspan, n_kn: 18.75, v_kn: 50, m_knm: 2.5}
    - {member: Deck, at_m: 1.85, case: 18 t midspan, n_kn: 18.75, v_kn: 50, m_knm: 17.5}
    - {member: Deck, at_m: 4, case: 18 t midspan, n_kn: 18.75, v_kn: 50, m_knm: 125}
    - {member: Deck, at_m: 6.15, case: 18 t midspan, n_kn: 18.75, v_kn: -50, m_knm: 17.5}
    - {member: Deck, at_m: 6.45, case: 18 t midspan, n_kn: 18.75, v_kn: -50, m_knm: 2.5}
    - {member: Deck, at_m: 8, case: 18 t midspan, n_kn: 18.75, v_kn: -50, m_knm: -75}
    - {member: West wall, at_m: 0, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -30}
    - {member: West wall, at_m: 2.1, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -39.38}
    - {member: West wall, at_m: 4, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -75}
    - {member: East wall, at_m: 0, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -30}
    - {member: East wall, at_m: 2.1, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -39.38}
    - {member: East wall, at_m: 4, case: 18 t midspan, n_kn: 50, v_kn: -18.75, m_knm: -75}
    - {member: Deck, at_m: 0, case: 18 t west, n_kn: 13.33, v_kn: 76.88, m_knm: -53.33}
    - {member: Deck, at_m: 1.55, case: 18 t west, n_kn: 13.33, v_kn: 76.88, m_knm: 65.82}
    - {member: Deck, at_m: 1.85, case: 18 t west, n_kn: 13.33, v_kn: 76.88, m_knm: 88.89}
    - {member: Deck, at_m: 4, case: 18 t west, n_kn: 13.33, v_kn: -23.12, m_knm: 39.17}
    - {member: Deck, at_m: 6.15, case: 18 t west, n_kn: 13.33, v_kn: -23.12, m_knm: -10.55}
    - {member: Deck, at_m: 6.45, case: 18 t west, n_kn: 13.33, v_kn: -23.12, m_knm: -17.49}
    - {member: Deck, at_m: 8, case: 18 t west, n_kn: 13.33, v_kn: -23.12, m_knm: -53.33}
    - {member: West wall, at_m: 0, case: 18 t west, n_kn: 76.88, v_kn: -13.33, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 18 t west, n_kn: 76.88, v_kn: -13.33, m_knm: -21.33}
    - {member: West wall, at_m: 2.1, case: 18 t west, n_kn: 76.88, v_kn: -13.33, m_knm: -28}
    - {member: West wall, at_m: 4, case: 18 t west, n_kn: 76.88, v_kn: -13.33, m_knm: -53.33}
    - {member: East wall, at_m: 0, case: 18 t west, n_kn: 23.12, v_kn: -13.33, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 18 t west, n_kn: 23.12, v_kn: -13.33, m_knm: -21.33}
    - {member: East wall, at_m: 2.1, case: 18 t west, n_kn: 23.12, v_kn: -13.33, m_knm: -28}
    - {member: East wall, at_m: 4, case: 18 t west, n_kn: 23.12, v_kn: -13.33, m_knm: -53.33}
    - {member: Deck, at_m: 0, case: 18 t east, n_kn: 13.58, v_kn: 23.75, m_knm: -54.33}
    - {member: Deck, at_m: 1.55, case: 18 t east, n_kn: 13.58, v_kn: 23.75, m_knm: -17.52}
    - {member: Deck, at_m: 1.85, case: 18 t east, n_kn: 13.58, v_kn: 23.75, m_knm: -10.39}
    - {member: Deck, at_m: 4, case: 18 t east, n_kn: 13.58, v_kn: 23.75, m_knm: 40.67}
    - {member: Deck, at_m: 6.15, case: 18 t east, n_kn: 13.58, v_kn: -76.25, m_knm: 86.73}
    - {member: Deck, at_m: 6.45, case: 18 t east, n_kn: 13.58, v_kn: -76.25, m_knm: 63.86}
    - {member: Deck, at_m: 8, case: 18 t east, n_kn: 13.58, v_kn: -76.25, m_knm: -54.33}
    - {member: West wall, at_m: 0, case: 18 t east, n_kn: 23.75, v_kn: -13.58, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 18 t east, n_kn: 23.75, v_kn: -13.58, m_knm: -21.73}
    - {member: West wall, at_m: 2.1, case: 18 t east, n_kn: 23.75, v_kn: -13.58, m_knm: -28.52}
    - {member: West wall, at_m: 4, case: 18 t east, n_kn: 23.75, v_kn: -13.58, m_knm: -54.33}
    - {member: East wall, at_m: 0, case: 18 t east, n_kn: 76.25, v_kn: -13.58, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 18 t east, n_kn: 76.25, v_kn: -13.58, m_knm: -21.73}
    - {member: East wall, at_m: 2.1, case: 18 t east, n_kn: 76.25, v_kn: -13.58, m_knm: -28.52}
    - {member: East wall, at_m: 4, case: 18 t east, n_kn: 76.25, v_kn: -13.58, m_knm: -54.33}
    - {member: Deck, at_m: 0, case: 7.5 t midspan, n_kn: 8.44, v_kn: 22.5, m_knm: -33.75}
    - {member: Deck, at_m: 1.55, case: 7.5 t midspan, n_kn: 8.44, v_kn: 22.5, m_knm: 1.12}
    - {member: Deck, at_m: 1.85, case: 7.5 t midspan, n_kn: 8.44, v_kn: 22.5, m_knm: 7.88}
    - {member: Deck, at_m: 4, case: 7.5 t midspan, n_kn: 8.44, v_kn: 22.5, m_knm: 56.25}
    - {member: Deck, at_m: 6.15, case: 7.5 t midspan, n_kn: 8.44, v_kn: -22.5, m_knm: 7.87}
    - {member: Deck, at_m: 6.45, case: 7.5 t midspan, n_kn: 8.44, v_kn: -22.5, m_knm: 1.12}
    - {member: Deck, at_m: 8, case: 7.5 t midspan, n_kn: 8.44, v_kn: -22.5, m_knm: -33.75}
    - {member: West wall, at_m: 0, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -13.5}
    - {member: West wall, at_m: 2.1, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -17.72}
    - {member: West wall, at_m: 4, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -33.75}
    - {member: East wall, at_m: 0, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -13.5}
    - {member: East wall, at_m: 2.1, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -17.72}
    - {member: East wall, at_m: 4, case: 7.5 t midspan, n_kn: 22.5, v_kn: -8.44, m_knm: -33.75}
    - {member: Deck, at_m: 0, case: 7.5 t west, n_kn: 6, v_kn: 34.59, m_knm: -24}
    - {member: Deck, at_m: 1.55, case: 7.5 t west, n_kn: 6, v_kn: 34.59, m_knm: 29.62}
    - {member: Deck, at_m: 1.85, case: 7.5 t west, n_kn: 6, v_kn: 34.59, m_knm: 40}
    - {member: Deck, at_m: 4, case: 7.5 t west, n_kn: 6, v_kn: -10.41, m_knm: 17.63}
    - {member: Deck, at_m: 6.15, case: 7.5 t west, n_kn: 6, v_kn: -10.41, m_knm: -4.75}
    - {member: Deck, at_m: 6.45, case: 7.5 t west, n_kn: 6, v_kn: -10.41, m_knm: -7.87}
    - {member: Deck, at_m: 8, case: 7.5 t west, n_kn: 6, v_kn: -10.41, m_knm: -24}
    - {member: West wall, at_m: 0, case: 7.5 t west, n_kn: 34.59, v_kn: -6, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 7.5 t west, n_kn: 34.59, v_kn: -6, m_knm: -9.6}
    - {member: West wall, at_m: 2.1, case: 7.5 t west, n_kn: 34.59, v_kn: -6, m_knm: -12.6}
    - {member: West wall, at_m: 4, case: 7.5 t west, n_kn: 34.59, v_kn: -6, m_knm: -24}
    - {member: East wall, at_m: 0, case: 7.5 t west, n_kn: 10.41, v_kn: -6, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 7.5 t west, n_kn: 10.41, v_kn: -6, m_knm: -9.6}
    - {member: East wall, at_m: 2.1, case: 7.5 t west, n_kn: 10.41, v_kn: -6, m_knm: -12.6}
    - {member: East wall, at_m: 4, case: 7.5 t west, n_kn: 10.41, v_kn: -6, m_knm: -24}
    - {member: Deck, at_m: 0, case: 7.5 t east, n_kn: 6.11, v_kn: 10.69, m_knm: -24.45}
    - {member: Deck, at_m: 1.55, case: 7.5 t east, n_kn: 6.11, v_kn: 10.69, m_knm: -7.88}
    - {member: Deck, at_m: 1.85, case: 7.5 t east, n_kn: 6.11, v_kn: 10.69, m_knm: -4.68}
    - {member: Deck, at_m: 4, case: 7.5 t east, n_kn: 6.11, v_kn: 10.69, m_knm: 18.3}
    - {member: Deck, at_m: 6.15, case: 7.5 t east, n_kn: 6.11, v_kn: -34.31, m_knm: 39.03}
    - {member: Deck, at_m: 6.45, case: 7.5 t east, n_kn: 6.11, v_kn: -34.31, m_knm: 28.74}
    - {member: Deck, at_m: 8, case: 7.5 t east, n_kn: 6.11, v_kn: -34.31, m_knm: -24.45}
    - {member: West wall, at_m: 0, case: 7.5 t east, n_kn: 10.69, v_kn: -6.11, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: 7.5 t east, n_kn: 10.69, v_kn: -6.11, m_knm: -9.78}
    - {member: West wall, at_m: 2.1, case: 7.5 t east, n_kn: 10.69, v_kn: -6.11, m_knm: -12.84}
    - {member: West wall, at_m: 4, case: 7.5 t east, n_kn: 10.69, v_kn: -6.11, m_knm: -24.45}
    - {member: East wall, at_m: 0, case: 7.5 t east, n_kn: 34.31, v_kn: -6.11, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: 7.5 t east, n_kn: 34.31, v_kn: -6.11, m_knm: -9.78}
    - {member: East wall, at_m: 2.1, case: 7.5 t east, n_kn: 34.31, v_kn: -6.11, m_knm: -12.84}
    - {member: East wall, at_m: 4, case: 7.5 t east, n_kn: 34.31, v_kn: -6.11, m_knm: -24.45}
    - {member: Deck, at_m: 0, case: SV80, n_kn: 31.88, v_kn: 85, m_knm: -127.5}
    - {member: Deck, at_m: 1.55, case: SV80, n_kn: 31.88, v_kn: 85, m_knm: 4.25}
    - {member: Deck, at_m: 1.85, case: SV80, n_kn: 31.88, v_kn: 85, m_knm: 29.75}
    - {member: Deck, at_m: 4, case: SV80, n_kn: 31.88, v_kn: 85, m_knm: 212.5}
    - {member: Deck, at_m: 6.15, case: SV80, n_kn: 31.88, v_kn: -85, m_knm: 29.75}
    - {member: Deck, at_m: 6.45, case: SV80, n_kn: 31.88, v_kn: -85, m_knm: 4.25}
    - {member: Deck, at_m: 8, case: SV80, n_kn: 31.88, v_kn: -85, m_knm: -127.5}
    - {member: West wall, at_m: 0, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: 0}
    - {member: West wall, at_m: 1.6, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -51}
    - {member: West wall, at_m: 2.1, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -66.94}
    - {member: West wall, at_m: 4, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -127.5}
    - {member: East wall, at_m: 0, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: 0}
    - {member: East wall, at_m: 1.6, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -51}
    - {member: East wall, at_m: 2.1, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -66.94}
    - {member: East wall, at_m: 4, case: SV80, n_kn: 85, v_kn: -31.88, m_knm: -127.5}
