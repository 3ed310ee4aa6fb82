name: A pad is wrong, dead or missing
description: Send what the pad says, and it becomes one of our tests.
body:
  - type: textarea
    id: capture
    attributes:
      label: The capture
      description: >-
        Plug the pad in, run `npx gamepad-node doctor --capture pad.json`, and press each control as it is asked for.
        Then drop pad.json here. It holds no serial number or address. By attaching it you let us add it to the tests.
    validations:
      required: true
  - type: input
    id: pad
    attributes:
      label: The pad
      description: Its maker and model, its mode if it has a switch, and whether it is on a cable or on Bluetooth.
    validations:
      required: true
  - type: textarea
    id: fault
    attributes:
      label: What you pressed, expected and got
  - type: textarea
    id: doctor
    attributes:
      label: The output of npx gamepad-node doctor --json
      render: json
