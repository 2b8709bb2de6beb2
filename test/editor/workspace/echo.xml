<Resources><Resource name="alu" latency="7" limit="1"/></Resources>
