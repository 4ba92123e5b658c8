"""Have a small language model turn wishes into commands that are sure to parse."""

import sys

from transformers import AutoModelForCausalLM, AutoTokenizer

import aslgen
from aslgen.steer import LogitsProcessor

MODEL = "HuggingFaceTB/SmolLM2-135M-Instruct"
EXAMPLES = {
    "A big mocha, please, and use soy milk.": "i want a large mocha with soy milk",
    "Just a small espresso for me.": "i want a small espresso",
    "Some coffee, and put sugar in it.": "i want a coffee with sugar",
}

parser = aslgen.load("nets/coffee.ern")
tokenizer = AutoTokenizer.from_pretrained(MODEL)
model = AutoModelForCausalLM.from_pretrained(MODEL, dtype="float32")
steering = LogitsProcessor(parser, tokenizer)

chat = [{"role": "system", "content": "Rewrite each wish as an order."}]
for wish, order in EXAMPLES.items():
    chat += [{"role": "user", "content": wish}, {"role": "assistant", "content": order}]

for wish in sys.argv[1:]:
    inputs = tokenizer.apply_chat_template(
        [*chat, {"role": "user", "content": wish}],
        add_generation_prompt=True,
        return_tensors="pt",
    )
    output = model.generate(**inputs, logits_processor=[steering], max_new_tokens=40)
    answer = output[0, inputs["input_ids"].shape[1] :]
    order = tokenizer.decode(answer, skip_special_tokens=True)
    print(order, parser.parse(order).slots, sep="\n")
