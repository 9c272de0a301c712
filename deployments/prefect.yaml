# A field's three deployments on the work pool "petrocore". Copy this file for each field, and see README.md.
name: petrocore

# Workers have petrocore installed, so no code is fetched. Each run only moves to a folder that holds no Python files.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: "{{ $PETROCORE_WORK }}"

definitions:
  common: &common
    work_pool:
      name: petrocore
    parameters:
      directory: "{{ $PETROCORE_FIELD }}"
      # Empty: each run works on its worker's machine. Or tcp://HOST:8786, for Dask.
      scheduler: ""
    # A run of another deployment of the same field waits for the output folder's lock.
    concurrency_limit: 1

deployments:
  - <<: *common
    name: field-whole-field
    entrypoint: flows.field.run_field
    schedules:
      - cron: "0 2 * * *"
        timezone: America/Sao_Paulo

  - <<: *common
    name: field-chosen-wells
    entrypoint: flows.field.run_wells

  - <<: *common
    name: field-failed-wells
    entrypoint: flows.field.rerun_failed
