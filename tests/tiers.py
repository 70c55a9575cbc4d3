"""Which tests `make test` leaves to `make test-all`, beside those that are marked `slow` where they stand.

Each entry is a folder, a module or a test function under tests/. A parametrised test can name one case.
"""

SLOW = (
    # Real browsers, servers, workers and packages.
    "assessment/approval/test_races.py",
    "assessment/core/test_bucket.py",
    "assessment/core/test_limits.py::test_a_wrong_setting_is_named",
    "browser",
    "production",
    "workers",
    # Brute force, separate assessments and random cases.
    "engine/elements/test_columns.py::test_no_more_height_or_moment_raises_the_factor_and_the_senses_are_alike",
    "engine/grillage/test_traffic.py",
    "engine/opinions/test_extremes.py",
    "engine/prestress/test_against_separate.py",
    "engine/properties/test_properties.py::test_a_change_moves_the_rating_as_it_should[grillage-1]",
    "engine/properties/test_properties.py::test_a_change_moves_the_rating_as_it_should[elements-1]",
    "engine/rating/test_against_reference.py",
    "engine/rating/test_line_beam.py::test_more_permanent_load_never_raises_a_capacity_factor",
    "engine/rating/test_other_loadings.py",
    "engine/rating/test_traffic.py",
    "engine/screening/test_quick.py::test_a_deck_gives_the_same_alone_as_among_others",
    "engine/screening/test_quick.py::test_it_is_never_above_the_rating_and_close_to_it",
    "engine/screening/test_uplift.py",
    # Whole decks, and other ratings that take seconds.
    "assessment/approval/test_elements.py",
    "assessment/approval/test_other_decks.py",
    "assessment/approval/test_terms.py",
    "assessment/editor/test_decks.py",
    "assessment/editor/test_elements.py",
    "assessment/editor/test_round_trip.py",
    "assessment/effects",
    "assessment/evidence/test_grillage.py",
    "assessment/opinions",
    "assessment/ratings/test_deck_pages.py",
    "assessment/ratings/test_elements.py",
    "assessment/screening/test_command.py",
    "assessment/screening/test_screening.py",
    "assessment/studies",
    "engine/beams/test_grillages.py",
    "engine/beams/test_prestressed.py",
    "engine/bridge/test_files.py::test_files_meet_the_schema_and_survive_a_round_trip",
    "engine/details/test_external.py",
    "engine/elements/test_columns.py::test_corrosion_and_delamination_are_those_of_a_smaller_section",
    "engine/elements/test_foundations.py::test_corrosion_in_a_base",
    "engine/elements/test_rating.py::test_the_demonstration_pier_governs_its_bridge",
    "engine/elements/test_reactions.py",
    "engine/forecast/test_other_bridges.py",
    "engine/grillage/test_damage.py",
    "engine/grillage/test_descriptions.py",
    "engine/grillage/test_narrow_deck.py",
    "engine/grillage/test_rating.py",
    "engine/grillage/test_redistribution.py",
    "engine/opinions/test_ratings.py",
    "engine/prestress/test_decks.py::test_a_grillage_of_pre_tensioned_composite_beams",
    "engine/prestress/test_defects.py::test_the_demonstration_of_a_corroded_tendon",
    "engine/prestress/test_defects.py::test_the_sensitivity_of_thinned_wires_finds_where_they_break",
    "engine/rating/test_line_beam.py::test_mirroring_changes_nothing_and_more_traffic_lowers_every_factor_in_proportion",
    "engine/studies",
    # The demonstration stock, and generated stocks.
    "assessment/approval/test_demo.py",
    "assessment/demo",
    "assessment/evidence/test_pages.py::test_the_demonstration_evidence_can_be_rated_and_leaves_mill_lane_alone",
    "assessment/stock/test_dashboard.py",
    "assessment/stock/test_generated.py",
    "assessment/stock/test_lists.py",
    # Typeset reports.
    "assessment/approval/test_reports.py",
    "assessment/cli/test_engine_commands.py::test_rating_with_a_report_needs_neither_django_nor_a_home",
    "assessment/evidence/test_files_and_surveys.py::test_the_report_has_the_evidence_as_it_stood_when_frozen",
    "assessment/ratings/test_ratings.py::test_through_the_api_to_the_report",
    "reports/test_beam_words.py",
    "reports/test_chapters.py",
    "reports/test_convoy_rule.py",
    "reports/test_elements.py",
    "reports/test_pdf.py",
    "reports/test_prestress.py",
    "reports/test_verify.py",
    "reports/test_whole_decks.py",
    # Every role against every step or address.
    "assessment/approval/test_independence.py",
    "assessment/approval/test_permissions.py",
    "assessment/core/test_access.py",
    "assessment/core/test_conventions.py::test_the_openapi_schema_is_valid_and_has_no_warnings",
    "assessment/evidence/test_permissions.py",
    "assessment/loadings/test_loading_pages.py::test_every_role_against_every_path",
    "assessment/people/test_people_access.py",
    # Many whole assessments, batches or imports.
    "assessment/approval/test_aip.py::test_every_departure_and_technical_item_has_to_be_acknowledged",
    "assessment/approval/test_capacity.py",
    "assessment/approval/test_changes.py",
    "assessment/approval/test_disagreements.py",
    "assessment/approval/test_register.py",
    "assessment/approval/test_signing.py",
    "assessment/batches",
    "assessment/imports/test_evidence.py::test_an_export_imports_again_without_loss",
)
#: These stay in the default run, so that it touches every subject. The journey has a browser, a worker and a PDF.
KEPT = (
    "assessment/approval/test_capacity.py::test_approval_sets_the_capacity_and_supersedes_the_earlier_one",
    "assessment/approval/test_disagreements.py::test_the_tolerance_is_the_owners_and_a_loading_left_out_is_named",
    "assessment/approval/test_independence.py::test_nobody_checks_or_approves_their_own_work",
    "assessment/approval/test_permissions.py::test_lists_show_an_outsider_nothing",
    "assessment/approval/test_signing.py::test_a_blocker_stops_each_signature_and_says_who_clears_it",
    "assessment/batches/test_batches.py::test_a_new_loading_set_moves_each_factor_in_proportion_and_says_why",
    "assessment/effects/test_upload.py::test_the_same_file_is_filled_in_and_changes_nothing",
    "assessment/opinions/test_opinions.py::test_the_rating_has_a_chart_and_the_page_has_every_answer",
    "assessment/screening/test_screening.py::test_a_check_that_could_govern_and_was_not_made_refers",
    "assessment/screening/test_screening.py::test_pass_and_fail_follow_the_approved_model",
    "assessment/stock/test_dashboard.py::test_a_lower_rating_overtakes_an_approval_in_every_place_that_says_so",
    "assessment/studies/test_runs.py::test_recorded_surveys_give_the_year_that_the_stock_is_ranked_by",
    "browser/test_rating_journey.py::test_an_assessor_enters_a_bridge_rates_it_and_downloads_the_report",
    "engine/details/test_external.py::test_a_feature_with_no_result_is_not_assessed",
    "engine/elements/test_reactions.py::test_a_failing_reserve_factor_allows_for_the_traffic_that_returns",
    "engine/opinions/test_ratings.py::test_punching_elements_are_compared_on_their_own_slab",
    "engine/screening/test_quick.py::test_it_is_never_above_the_rating_and_close_to_it[0]",
    "engine/studies/test_alternatives.py::test_each_alternative_is_rerun_and_they_are_ranked",
    "production/test_backup.py::test_stored_bridge_files_keep_their_hashes",
    "production/test_compose.py::test_no_secret_has_a_default_and_the_image_is_not_root",
    "reports/test_verify.py::test_a_corrected_result_is_told_from_an_altered_file",
    "reports/test_verify.py::test_an_older_engines_report_agrees_if_its_numbers_do",
)


def within(test, entries):
    return any(test == each or test.startswith((f"{each}/", f"{each}::", f"{each}[")) for each in entries)


def is_slow(node_id):
    test = node_id.removeprefix("tests/")
    return within(test, SLOW) and not within(test, KEPT)
