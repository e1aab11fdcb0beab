//! The schema, the manual and the reader describe one format.

use knotmesh::read::{self, DEMOS, scene::to_json};
use serde_json::{Value, json};

use crate::{EVERY_TYPE, load, sample};

const MANUAL: &str = include_str!("../../docs/scene.md");

fn validator() -> impl Fn(&Value) -> bool {
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:scene", parse(include_str!("../../docs/scene.schema.json"))).unwrap();
    let schema = compiler.compile("urn:scene", &mut schemas).unwrap();
    move |scene| schemas.validate(scene, schema).is_ok()
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// The JSON pointer of each object within a value.
fn objects_in(value: &Value, pointer: &str) -> Vec<String> {
    let within = |key: String, value| objects_in(value, &format!("{pointer}/{key}"));
    match value {
        Value::Array(items) => {
            (0..).zip(items).flat_map(|(index, item): (u32, _)| within(index.to_string(), item)).collect()
        }
        Value::Object(map) => {
            map.iter().flat_map(|(key, item)| within(key.clone(), item)).chain([pointer.into()]).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_manuals_examples_and_saved_models_are_valid() {
    let is_valid = validator();
    let examples: Vec<_> = MANUAL.split("```json").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!examples.is_empty());
    for text in
        examples.into_iter().chain([EVERY_TYPE, sample("version1.json"), sample("solid.json"), sample("version2.json")])
    {
        assert!(is_valid(&parse(text)) && is_valid(&parse(&to_json(&load("a.json", text)))), "{text}");
    }
    assert!(DEMOS.iter().all(|name| is_valid(&parse(&to_json(&read::open(format!("demo:{name}")).unwrap())))));
}

#[test]
fn every_type_is_in_the_manual_and_the_schema() {
    let schema = include_str!("../../docs/scene.schema.json");
    for object in [json!({"type": "?"}), json!({"type": "sphere", "radius": 1, "operations": [{"type": "?"}]})] {
        let message =
            read::bytes("a.json", json!({"objects": [object]}).to_string().as_bytes()).unwrap_err().to_string();
        for name in message.split_once("one of ").unwrap().1.split(", ") {
            assert!(MANUAL.contains(&format!("`{name}`")) && schema.contains(&format!("\"{name}\"")), "{name}");
        }
    }
}

#[test]
fn the_schema_and_the_reader_agree_on_keys() {
    let is_valid = validator();
    let singles =
        parse(EVERY_TYPE)["objects"].as_array().unwrap().clone().into_iter().map(|one| json!({"objects": [one]}));
    for scene in singles.chain(["version1.json", "solid.json", "version2.json"].map(|name| parse(sample(name)))) {
        for pointer in objects_in(&scene, "") {
            let changed = |change: &dyn Fn(&mut serde_json::Map<String, Value>) -> Option<Value>| {
                let mut scene = scene.clone();
                change(scene.pointer_mut(&pointer).unwrap().as_object_mut().unwrap());
                (is_valid(&scene), read::bytes("a.json", scene.to_string().as_bytes()).err().map(|e| e.to_string()))
            };
            assert!(matches!(changed(&|map| map.insert("stray".into(), json!(1))), (false, Some(_))), "{pointer}");
            for key in scene.pointer(&pointer).unwrap().as_object().unwrap().keys() {
                assert!(matches!(changed(&|map| map.insert(key.clone(), json!([true]))), (false, Some(_))), "{key}");
                // The reader may also miss a key for a reason of geometry, which no schema can tell.
                let (valid, error) = changed(&|map| map.remove(key));
                assert!(
                    if valid { !error.is_some_and(|e| e.contains("no value")) } else { error.is_some() },
                    "{pointer}/{key}"
                );
            }
        }
    }
}
