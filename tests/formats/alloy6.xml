<alloy builddate="1970-01-01T00:00:00Z">

<instance bitwidth="4" maxseq="2" mintrace="1" maxtrace="10" command="Run sample for 2" filename="" tracelength="2" looplength="1">

<sig label="seq/Int" ID="0" parentID="1" builtin="yes">
</sig>

<sig label="Int" ID="1" parentID="2" builtin="yes">
</sig>

<sig label="String" ID="3" parentID="2" builtin="yes">
   <atom label="&quot;up&quot;"/>
   <atom label="&quot;&lt;&#x00e9;&gt;&quot;"/>
</sig>

<sig label="this/Small" ID="4" parentID="5" one="yes">
   <atom label="Small$0"/>
</sig>

<sig label="this/Large" ID="6" parentID="5" one="yes">
   <atom label="Large$0"/>
</sig>

<sig label="this/Size" ID="5" parentID="2" abstract="yes" enum="yes">
</sig>

<sig label="this/Town" ID="7" parentID="2">
   <atom label="Town$0"/>
   <atom label="Town$1"/>
</sig>

<field label="road" ID="8" parentID="7">
   <tuple> <atom label="Town$1"/> <atom label="Town$0"/> </tuple>
   <types> <type ID="7"/> <type ID="7"/> </types>
</field>

<field label="size" ID="9" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="Small$0"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="7"/> <type ID="5"/> </types>
</field>

<field label="height" ID="10" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="7"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="-1"/> </tuple>
   <types> <type ID="7"/> <type ID="1"/> </types>
</field>

<field label="motto" ID="11" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="&quot;up&quot;"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="&quot;&lt;&#x00e9;&gt;&quot;"/> </tuple>
   <types> <type ID="7"/> <type ID="3"/> </types>
</field>

<sig label="ordering/Ord" ID="12" parentID="2" one="yes" private="yes">
   <atom label="ordering/Ord$0"/>
</sig>

<field label="First" ID="13" parentID="12" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="12"/> <type ID="5"/> </types>
</field>

<field label="Next" ID="14" parentID="12" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="12"/> <type ID="5"/> <type ID="5"/> </types>
</field>

<sig label="univ" ID="2" builtin="yes">
</sig>

<sig label="this/Snowy" ID="15" var="yes">
   <type ID="7"/>
</sig>

<skolem label="$sample_a" ID="16">
   <tuple> <atom label="Town$1"/> </tuple>
   <types> <type ID="7"/> </types>
</skolem>

<skolem label="$sample_b" ID="17">
   <tuple> <atom label="Town$0"/> </tuple>
   <types> <type ID="7"/> </types>
</skolem>

</instance>
<instance bitwidth="4" maxseq="2" mintrace="1" maxtrace="10" command="Run sample for 2" filename="" tracelength="2" looplength="1">

<sig label="seq/Int" ID="0" parentID="1" builtin="yes">
</sig>

<sig label="Int" ID="1" parentID="2" builtin="yes">
</sig>

<sig label="String" ID="3" parentID="2" builtin="yes">
   <atom label="&quot;up&quot;"/>
   <atom label="&quot;&lt;&#x00e9;&gt;&quot;"/>
</sig>

<sig label="this/Small" ID="4" parentID="5" one="yes">
   <atom label="Small$0"/>
</sig>

<sig label="this/Large" ID="6" parentID="5" one="yes">
   <atom label="Large$0"/>
</sig>

<sig label="this/Size" ID="5" parentID="2" abstract="yes" enum="yes">
</sig>

<sig label="this/Town" ID="7" parentID="2">
   <atom label="Town$0"/>
   <atom label="Town$1"/>
</sig>

<field label="road" ID="8" parentID="7">
   <tuple> <atom label="Town$1"/> <atom label="Town$0"/> </tuple>
   <types> <type ID="7"/> <type ID="7"/> </types>
</field>

<field label="size" ID="9" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="Small$0"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="7"/> <type ID="5"/> </types>
</field>

<field label="height" ID="10" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="7"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="-1"/> </tuple>
   <types> <type ID="7"/> <type ID="1"/> </types>
</field>

<field label="motto" ID="11" parentID="7">
   <tuple> <atom label="Town$0"/> <atom label="&quot;up&quot;"/> </tuple>
   <tuple> <atom label="Town$1"/> <atom label="&quot;&lt;&#x00e9;&gt;&quot;"/> </tuple>
   <types> <type ID="7"/> <type ID="3"/> </types>
</field>

<sig label="ordering/Ord" ID="12" parentID="2" one="yes" private="yes">
   <atom label="ordering/Ord$0"/>
</sig>

<field label="First" ID="13" parentID="12" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> </tuple>
   <types> <type ID="12"/> <type ID="5"/> </types>
</field>

<field label="Next" ID="14" parentID="12" private="yes">
   <tuple> <atom label="ordering/Ord$0"/> <atom label="Small$0"/> <atom label="Large$0"/> </tuple>
   <types> <type ID="12"/> <type ID="5"/> <type ID="5"/> </types>
</field>

<sig label="univ" ID="2" builtin="yes">
</sig>

<sig label="this/Snowy" ID="15" var="yes">
   <atom label="Town$0"/>
   <type ID="7"/>
</sig>

<skolem label="$sample_a" ID="16">
   <tuple> <atom label="Town$1"/> </tuple>
   <types> <type ID="7"/> </types>
</skolem>

<skolem label="$sample_b" ID="17">
   <tuple> <atom label="Town$0"/> </tuple>
   <types> <type ID="7"/> </types>
</skolem>

</instance>

</alloy>
