use knotmesh::DVec3;
use knotmesh::model::Unit;

use crate::part21::{Id, Product, Step, Z};
use crate::support::{assert_near, assert_refused, faces, middle, origins};

fn ball(step: &Step) -> Id {
    step.solid(&[step.face(step.placed("SPHERICAL_SURFACE", step.at([0.; 3]), "1."), true, &[])])
}

fn style(step: &Step, colour: &str, more: &str) -> Id {
    let fill = step.add(format!("FILL_AREA_STYLE_COLOUR('',{})", step.add(colour)));
    let fill = step.add(format!("SURFACE_STYLE_FILL_AREA({})", step.add(format!("FILL_AREA_STYLE('',({fill}))"))));
    let usage =
        step.add(format!("SURFACE_STYLE_USAGE(.BOTH.,{})", step.add(format!("SURFACE_SIDE_STYLE('',({fill}{more}))"))));
    step.add(format!("PRESENTATION_STYLE_ASSIGNMENT(({usage}))"))
}

fn triangle(step: &Step) -> Id {
    let points = step.add("COORDINATES_LIST('',3,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)))");
    step.add(format!("TRIANGULATED_FACE('',{points},3,(),$,(),((1,2,3)))"))
}

#[test]
fn a_repeated_part_is_stored_once_under_its_names() {
    let step = Step::default();
    let (bolt, pair, top) = (step.product("bolt", &[ball(&step)]), step.product("pair", &[]), step.product("top", &[]));
    step.place("left", pair, bolt, [-1., 0., 0.]);
    step.place("NAUO2", pair, bolt, [1., 0., 0.]);
    step.place("", top, pair, [0., 5., 0.]);
    step.relate(
        "turned",
        [top, pair],
        [(pair.shape, step.at([0., 0., 1.])), (top.shape, step.frame([0.; 3], Z, [0., 1., 0.]))],
    );
    let model = step.model();
    assert_eq!((model.parts().len(), model.parts()[0].name()), (1, "bolt"));
    let tree: Vec<_> = model.nodes().iter().map(|node| (node.name.as_str(), node.parent)).collect();
    let below = [("pair", 0), ("left", 1), ("bolt", 1), ("turned", 0), ("left", 4), ("bolt", 4)]
        .map(|(name, parent)| (name, Some(parent)));
    assert_eq!((tree[0], &tree[1..]), (("top", None), &below[..]));
    assert_eq!(origins(&model), [[-1., 5., 0.], [1., 5., 0.], [0., -1., -1.], [0., 1., -1.]].map(DVec3::from));
}

#[test]
fn each_representation_has_its_own_unit_whichever_way_it_is_related() {
    for swapped in [false, true] {
        let step = Step::default();
        let part = step.product_of("inches", step.representation(&[ball(&step)], 25.4));
        let top = step.product_of("metres", step.representation(&[], 1000.));
        let mut ends = [(part.shape, step.at([1., 0., 0.])), (top.shape, step.at([0., 2., 0.]))];
        ends.rotate_left(usize::from(swapped));
        step.relate("", [top, part], ends);
        let model = step.model();
        assert_near(origins(&model)[0], [-25.4, 2000., 0.]);
        assert!((middle(faces(&model)[0]).0.length() - 25.4).abs() < 1e-12);
        assert!(model.unit() == Some(Unit::Millimetre) && (model.resolution().unwrap() - 25.4e-6).abs() < 1e-18);
    }
}

#[test]
fn an_inch_needs_no_definition_but_other_units_do() {
    let step = Step::default();
    step.product("part", &[ball(&step)]);
    let undefined = |name: &str| step.text().replace("'length',", &format!("'{name}',$,"));
    let model = knotmesh::read::bytes("a.step", undefined("inch").as_bytes()).unwrap();
    assert!((middle(faces(&model)[0]).0.length() - 25.4).abs() < 1e-12);
    assert_refused("a.step", &undefined("cubit"), "expected a reference");
}

#[test]
fn mapped_items_place_copies_and_their_occurrences_add_none() {
    let step = Step::default();
    let part = step.product("part", &[ball(&step)]);
    let map = step.add(format!("REPRESENTATION_MAP({},{})", step.at([0.; 3]), part.shape));
    let mirror = step.add(format!(
        "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,{},{},2.,$)",
        step.direction([0., -1., 0.]),
        step.point(Z)
    ));
    let top = step.product(
        "top",
        &[step.at([3., 0., 0.]), mirror].map(|target| step.add(format!("MAPPED_ITEM('',{map},{target})"))),
    );
    step.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)", top.definition, part.definition));
    let corners: Vec<_> =
        step.model().placements().iter().map(|copy| copy.transform.transform_point3(DVec3::ONE)).collect();
    assert_eq!(corners, [[4., 1., 1.], [2., -2., 3.]].map(DVec3::from));
}

#[test]
fn the_nearest_style_gives_the_colour() {
    let step = Step::default();
    let can @ [side, bottom, _] = step.can(1., 1.);
    let solid = step.solid(&can);
    let glass = step.add(format!(
        "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,$,({}))",
        step.add("SURFACE_STYLE_TRANSPARENT(0.25)")
    ));
    let whole = step.add(format!("STYLED_ITEM('',({}),{solid})", style(&step, "COLOUR_RGB('',0.5,0.25,1.)", "")));
    let yellow = style(&step, "DRAUGHTING_PRE_DEFINED_COLOUR('yellow')", &format!(",{glass}"));
    step.add(format!("OVER_RIDING_STYLED_ITEM('',({yellow}),{side},{whole})"));
    step.add(format!("STYLED_ITEM('',(#9999),{bottom})"));
    let (part, top) = (step.product("part", &[solid]), step.product("top", &[]));
    let [_, second] = [0., 3.].map(|x| step.place("", top, part, [x, 0., 0.]));
    let red = style(&step, "COLOUR_RGB('',1.,0.,0.)", "");
    step.add(format!("CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',({red}),{solid},{whole},({second}))"));
    let model = step.model();
    let colors: Vec<_> = model.objects().iter().map(|object| object.color().unwrap()).collect();
    assert_eq!(colors, [[1., 1., 0., 0.75], [0.5, 0.25, 1., 1.], [0.5, 0.25, 1., 1.]]);
    assert_eq!(model.placements().iter().map(|copy| copy.color).collect::<Vec<_>>(), [None, Some([1., 0., 0., 1.])]);
}

#[test]
fn construction_geometry_and_a_second_tessellation_are_not_the_shape() {
    let step = Step::default();
    let (circle, plane) = (step.placed("CIRCLE", step.at([0.; 3]), "9."), step.placed("PLANE", step.at([0.; 3]), ""));
    let part = step.product("part", &[step.add(format!("GEOMETRIC_SET('',({circle},{plane}))"))]);
    let helper = step.add(format!("CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',({}),{})", ball(&step), step.context(1.)));
    for other in [step.representation(&[ball(&step)], 1.), step.representation(&[triangle(&step)], 1.), helper] {
        step.add(format!("SHAPE_REPRESENTATION_RELATIONSHIP('','',{},{other})", part.shape));
    }
    let model = step.model();
    assert_eq!((model.objects().len(), model.omissions().len()), (1, 0));
    assert!((middle(faces(&model)[0]).0.length() - 1.).abs() < 1e-12);
}

#[test]
fn strips_and_fans_keep_one_side() {
    let step = Step::default();
    let points = step.add("COORDINATES_LIST('',6,((9.,9.,9.),(0.,1.,0.),(0.,0.,0.),(1.,1.,0.),(1.,0.,0.),(2.,0.,0.)))");
    let face = step.add(format!("COMPLEX_TRIANGULATED_FACE('',{points},5,(),$,(2,3,4,5,6),((1,2,3,4,4)),((3,2,4,5)))"));
    let model = step.model_of(step.add(format!("TESSELLATED_SHELL('',({face}),$)")));
    assert_eq!(faces(&model).iter().map(|face| middle(face).1.z.round()).collect::<Vec<_>>(), [1.; 4]);
}

#[test]
fn shapes_are_found_without_products() {
    let step = Step::default();
    let solid = ball(&step);
    assert_eq!(step.model().objects().len(), 1);
    step.representation(&[solid], 10.);
    assert!((middle(faces(&step.model())[0]).0.length() - 10.).abs() < 1e-12);
}

#[test]
fn shapes_that_are_not_read_are_named() {
    let step = Step::default();
    let (csg, far) = (step.add("CSG_SOLID('',$)"), step.product("far", &[]));
    step.add(format!(
        "APPLIED_DOCUMENT_REFERENCE({},'',({}))",
        step.add("DOCUMENT_FILE('far.stp','','',$,'',$)"),
        far.definition
    ));
    step.place("", step.product("top", &[csg, ball(&step)]), far, Z);
    let omissions: Vec<_> = step.model().omissions().iter().map(ToString::to_string).collect();
    let external = format!("{}: its shape is in another file, \"far.stp\"", far.definition);
    assert_eq!(omissions, [&external, "#1: \"CSG_SOLID\" is not a shape that can be read"]);
}

#[test]
fn assemblies_without_bound_are_refused() {
    let nested = |levels: usize, copies: usize, finish: &dyn Fn(&Step, Product, Product)| {
        let step = Step::default();
        let leaf = step.product("leaf", &[ball(&step)]);
        let top = (0..levels).fold(leaf, |child, _| {
            let parent = step.product("level", &[]);
            (0..copies).for_each(|_| _ = step.place("", parent, child, Z));
            parent
        });
        finish(&step, leaf, top);
        step.text()
    };
    assert_refused("a.step", &nested(70, 2, &|_, _, _| ()), "more than the limit of 1000000 nodes");
    assert_refused("a.step", &nested(300, 1, &|_, _, _| ()), "more than 256 levels");
    assert_refused("a.step", &nested(3, 1, &|step, leaf, top| _ = step.place("", leaf, top, Z)), "contains itself");
    let dangling = |step: &Step, _, top: Product| {
        _ = step.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},#9999,$)", top.definition))
    };
    assert_refused("a.step", &nested(1, 1, &dangling), "it refers to #9999, which is not in the file");
}

#[test]
fn a_wireframe_part_among_solids_is_named() {
    let step = Step::default();
    let wires = step.add(format!("GEOMETRIC_CURVE_SET('',({}))", step.placed("CIRCLE", step.at([0.; 3]), "2.")));
    let top = step.product("top", &[]);
    step.place("", top, step.product("can", &[step.solid(&step.can(1., 2.))]), [0.; 3]);
    step.place("", top, step.product("sketch", &[wires]), [0.; 3]);
    let model = knotmesh::read::bytes("a.step", step.text().as_bytes()).unwrap();
    assert!(
        matches!(model.warnings(), [only] if only.contains("\"sketch\": parts with only curves")),
        "{:?}",
        model.warnings()
    );
    assert_eq!(model.objects().len(), 3);
}
